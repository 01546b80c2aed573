// Works out the messages that bring a frontend up to date with a request. It decides nothing.
import type { Request, Words } from "../auth/types.ts";
import type { ToFrontend } from "./protocol.ts";

/** The shown request, and how many more wait behind it. */
export interface Shown {
  request: Request;
  waiting: number;
}

function changeable({ request, waiting }: Shown) {
  const { description, vendor, vendorUrl } = request.action;
  const { launchedBy, launcherExecutable = "", ...requester } = request.requester;
  return {
    requester: {
      ...requester,
      launched_by: launchedBy,
      launcher_executable: launcherExecutable,
      app: request.app,
    },
    identities: request.identities.map(({ uid, name, realName, avatar }) => ({
      uid,
      name,
      real_name: realName,
      avatar,
    })),
    identity: request.identity?.uid ?? -1,
    action: { description, vendor, vendor_url: vendorUrl },
    waiting,
    summary: request.summary,
  };
}

function opening(shown: Shown): ToFrontend {
  const { request } = shown;
  return {
    type: "show_auth_dialog",
    cookie: request.handle,
    action_id: request.actionId,
    message: request.message,
    original_message: request.originalMessage,
    icon_name: request.iconName,
    max_attempts: request.maxAttempts,
    ...changeable(shown),
  };
}

function* noticeUpdates(old: Request | undefined, now: Request, words: Words): Generator<ToFrontend> {
  const { handle: cookie, method, methodFailure } = now;
  const before = old ? words.notices(old).map(({ id }) => id) : [];
  const notices = words.notices(now);

  const ids = before.filter((id) => !notices.some((notice) => notice.id === id));
  if (ids.length > 0) yield { type: "pam_messages_withdrawn", cookie, ids };
  if (old && methodFailure && methodFailure !== old.methodFailure) {
    const reason = words.methodFailure(now);
    yield { type: "authentication_method_failed", cookie, method: methodFailure.method, reason };
  }
  if (method !== (old?.method ?? "NONE")) yield { type: "authentication_method_changed", cookie, method };
  for (const notice of notices) {
    if (!before.includes(notice.id)) yield { type: "pam_message", cookie, ...notice };
  }
}

const offerKey = ({ offer }: Request) => (offer.status === "open" ? offer.prompt.id : offer.status);

function* promptUpdates(old: Request | undefined, now: Request, words: Words): Generator<ToFrontend> {
  const { handle: cookie, prompt, offer, starts } = now;
  const { emptyFails, typeAhead, reader } = now.hints;
  const hints = { ...(emptyFails && { empty_fails: true }), ...(typeAhead && { type_ahead: true }) };
  if (prompt && prompt !== old?.prompt) {
    yield {
      type: "password_request",
      cookie,
      action_id: now.actionId,
      request: starts && !prompt.text ? words.enterToStart() : prompt.text,
      echo: prompt.echo,
      prompt_id: prompt.id,
      ...(starts && { starts }),
      ...hints,
      ...(reader && { reader }),
    };
  }
  // This follows the prompt, so that when PAM asks for an offered password there is no moment without a field.
  if (offerKey(now) !== (old ? offerKey(old) : "none")) {
    const open = offer.status === "open" && {
      request: offer.prompt.text,
      prompt_id: offer.prompt.id,
      ...hints,
    };
    yield { type: "password_offer", cookie, status: offer.status, ...open };
  }
}

/** The messages that take a frontend from one state of the request to the next. With no `before`, they are all that it needs to draw. */
export function* updates(before: Shown | undefined, shown: Shown, words: Words): Generator<ToFrontend> {
  const old = before?.request;
  const now = shown.request;
  const { handle: cookie, state, problem } = now;

  if (!old) yield opening(shown);
  else if (
    before.waiting !== shown.waiting ||
    old.app !== now.app ||
    old.summary !== now.summary ||
    old.identities !== now.identities ||
    old.identity !== now.identity
  ) {
    yield { type: "request_updated", cookie, ...changeable(shown) };
  }
  yield* noticeUpdates(old, now, words);
  if (state !== old?.state || now.failedAttempts !== old.failedAttempts) {
    yield { type: "authentication_state_changed", cookie, state, retry_count: now.failedAttempts };
  }
  if (problem && problem !== old?.problem) {
    const { code, message } = words.problem(now);
    yield {
      type: "authentication_error",
      cookie,
      state: now.outcome ? state : "AUTHENTICATION_FAILED",
      method: problem.method,
      code,
      default_message: message,
      technical_details: [...problem.pamSaid, problem.cause].filter(Boolean).join("\n"),
    };
  }
  yield* promptUpdates(old, now, words);
  if (state === "WAITING_FOR_CONFIRMATION" && old?.state !== state)
    yield { type: "confirmation_request", cookie };
  if (now.outcome) yield resultOf(now);
}

export function resultOf({ handle, actionId, outcome, callerLeft, dismissal }: Request): ToFrontend {
  return {
    type: "authorization_result",
    cookie: handle,
    action_id: actionId,
    authorized: outcome === "granted",
    ...(callerLeft && { reason: "caller_left" }),
    ...(dismissal === "timed out" && { reason: "timed_out" }),
  };
}
