// How each event changes a request's data. When an event is allowed is the machine's business.
import { DEFAULT_MESSAGES } from "../language/messages.ts";
import { isDevice, methodOfNotice, methodOfPrompt } from "./method.ts";
import type { Description, Input, Notice, ProblemCode, Progress } from "./types.ts";

export interface Tracked extends Progress {
  /** Prompts and notices share one sequence, so an id is never used twice in a request. */
  lastId: number;
  /** `lastId` when the current conversation began. */
  conversationStart: number;
}

type Change = Partial<Tracked>;

const MAX_NOTICES = 64;

export const FRESH: Tracked = {
  identities: [],
  action: { description: "", vendor: "", vendorUrl: "" },
  identity: null,
  method: "NONE",
  prompt: null,
  notices: [],
  failedAttempts: 0,
  methodFailure: null,
  problem: null,
  dismissal: "",
  lastId: 0,
  conversationStart: 0,
};

function currentNotices(now: Tracked): Notice[] {
  return now.notices.filter((notice) => notice.id > now.conversationStart);
}

export function described(now: Tracked, { identities, action }: Description): Change {
  const identity = identities.find(({ uid }) => uid === now.identity?.uid) ?? now.identity ?? identities[0];
  return { identities, action, identity: identity ?? null };
}

export function prompted(now: Tracked, text: string, echo: boolean): Change {
  const method = methodOfPrompt(text);
  const fellThrough = isDevice(now.method) && method === "PASSWORD";
  return {
    lastId: now.lastId + 1,
    prompt: { id: now.lastId + 1, text, echo },
    method,
    methodFailure: fellThrough
      ? { method: now.method, reason: "PAM moved on to another method." }
      : now.methodFailure,
  };
}

export function noticed(now: Tracked, level: Notice["level"], text: string): Change {
  const notice = { id: now.lastId + 1, level, text, method: methodOfNotice(text) };
  const method = notice.method === "NONE" ? now.method : notice.method;
  return {
    lastId: notice.id,
    notices: [...now.notices, notice].slice(-MAX_NOTICES),
    method,
    methodFailure: level === "error" && isDevice(method) ? { method, reason: text } : now.methodFailure,
  };
}

/** The last failure, and what PAM said about it, stay on screen until the user tries again. */
export function answered(now: Tracked): Change {
  return { problem: null, notices: currentNotices(now) };
}

export function restarted(now: Tracked, uid = now.identity?.uid): Change {
  const identity = now.identities.find((offered) => offered.uid === uid) ?? now.identity;
  return { identity, method: "NONE", problem: null, notices: [] };
}

export function troubled(now: Tracked, code: ProblemCode, cause: string): Change {
  const pamSaid = currentNotices(now).map((notice) => notice.text);
  return { problem: { code, method: now.method, message: DEFAULT_MESSAGES[code], cause, pamSaid } };
}

function failureCode({ method }: Tracked, input: Input, exhausted: boolean): ProblemCode {
  if (exhausted) return isDevice(method) ? "device_attempts_used" : "attempts_used";
  if (isDevice(method)) return method === "FIDO" ? "key_failed" : "fingerprint_failed";
  return input === "none" ? "pam_refused" : "wrong_answer";
}

export function failed(now: Tracked, input: Input, cause: string, exhausted: boolean): Change {
  const code = failureCode(now, input, exhausted);
  return {
    ...troubled(now, code, cause),
    failedAttempts: now.failedAttempts + (input === "guess" ? 1 : 0),
    methodFailure:
      now.method === "NONE" ? now.methodFailure : { method: now.method, reason: DEFAULT_MESSAGES[code] },
  };
}
