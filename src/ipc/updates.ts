import type { Request } from "../auth/types.ts";
import type { ToFrontend } from "./protocol.ts";

/** The shown request, and how many more wait behind it. */
export interface Screen {
  request: Request;
  waiting: number;
}

function changeable({ request, waiting }: Screen) {
  const { description, vendor, vendorUrl } = request.action;
  const { launchedBy, ...requester } = request.requester;
  return {
    requester: { ...requester, launched_by: launchedBy, app: request.app },
    identities: request.identities.map(({ uid, name, realName, avatar }) => ({
      uid,
      name,
      real_name: realName,
      avatar,
    })),
    identity: request.identity?.uid ?? -1,
    action: { description, vendor, vendor_url: vendorUrl },
    waiting,
  };
}

function opening(screen: Screen): ToFrontend {
  const { request } = screen;
  return {
    type: "show_auth_dialog",
    cookie: request.handle,
    action_id: request.actionId,
    message: request.message,
    original_message: request.originalMessage,
    icon_name: request.iconName,
    max_attempts: request.maxAttempts,
    ...changeable(screen),
  };
}

/** The messages that take a frontend from one screen to the next. With no `before`, all it needs to draw. */
export function* updates(before: Screen | undefined, screen: Screen): Generator<ToFrontend> {
  const old = before?.request;
  const now = screen.request;
  const { handle: cookie, actionId: action_id, state, method, problem, prompt, methodFailure } = now;

  if (!old) yield opening(screen);
  else if (
    before.waiting !== screen.waiting ||
    old.app !== now.app ||
    old.identities !== now.identities ||
    old.identity !== now.identity
  ) {
    yield { type: "request_updated", cookie, ...changeable(screen) };
  }

  const ids = old?.notices.filter((notice) => !now.notices.includes(notice)).map(({ id }) => id) ?? [];
  if (ids.length > 0) yield { type: "pam_messages_withdrawn", cookie, ids };
  if (old && methodFailure && methodFailure !== old.methodFailure) {
    yield { type: "authentication_method_failed", cookie, ...methodFailure };
  }
  if (method !== (old?.method ?? "NONE")) yield { type: "authentication_method_changed", cookie, method };
  for (const notice of now.notices) {
    if (!old?.notices.includes(notice)) yield { type: "pam_message", cookie, ...notice };
  }

  if (state !== old?.state || now.failedAttempts !== old.failedAttempts) {
    yield { type: "authentication_state_changed", cookie, state, retry_count: now.failedAttempts };
  }
  if (problem && problem !== old?.problem) {
    yield {
      type: "authentication_error",
      cookie,
      state: now.outcome ? state : "AUTHENTICATION_FAILED",
      method: problem.method,
      code: problem.code,
      default_message: problem.message,
      technical_details: [...problem.pamSaid, problem.cause].filter(Boolean).join("\n"),
    };
  }
  if (prompt && prompt !== old?.prompt) {
    yield {
      type: "password_request",
      cookie,
      action_id,
      request: prompt.text,
      echo: prompt.echo,
      prompt_id: prompt.id,
    };
  }
  if (state === "WAITING_FOR_CONFIRMATION" && old?.state !== state)
    yield { type: "confirmation_request", cookie };
  if (now.outcome && !old?.outcome) {
    yield { type: "authorization_result", cookie, action_id, authorized: now.outcome === "granted" };
  }
}
