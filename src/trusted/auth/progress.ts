// How each event changes a request's data. machine.ts says in which state each event is allowed.
import { PASSWORD_PROMPT } from "../lines.ts";
import type { Success } from "./consent.ts";
import type { PamEvent } from "./conversation.ts";
import { isDevice, methodOfNotice, methodOfPrompt } from "./method.ts";
import type { Description, Lockout, Method, Notice, Plan, ProblemCode, Progress, Prompt } from "./types.ts";

export interface Tracked extends Progress {
  /** PAM's success, while the consent rule has yet to judge it. */
  success: Success | null;
  /** The first conversation was given a wrong password, and goes on waiting at a device. */
  knownWrongPassword: boolean;
  /** The id of the last prompt that was shown before PAM had asked. */
  aheadId: number;
  /** The password prompt that is offered beside a device. */
  offered: Prompt | null;
  /** The open prompt of the second conversation. `prompt` is that of the first. */
  secondPrompt: Prompt | null;
  /** Prompts and notices share one sequence, so an id is never used twice in a request. */
  lastId: number;
}

type Change = Partial<Tracked>;
type Said<Type> = Extract<PamEvent, { type: Type }>;
type Failure = Said<"FAILURE" | "WRONG_PASSWORD">;

const MAX_NOTICES = 64;

export const NO_LOCKOUT: Lockout = { failuresLeft: Infinity, until: 0 };

export const PLAIN_PLAN: Plan = {
  opensWith: "NONE",
  password: {},
  keyCues: [],
  emptyFails: false,
  mayBeBlank: false,
  countsBreakOff: false,
  hasBrokenOffBefore: false,
  breakOffsToLock: Infinity,
};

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
  callerLeft: false,
  lockout: NO_LOCKOUT,
  plan: PLAIN_PLAN,
  success: null,
  knownWrongPassword: false,
  aheadId: 0,
  offered: null,
  secondPrompt: null,
  lastId: 0,
  conversationStart: 0,
};

export function currentNotices(tracked: Tracked): Notice[] {
  return tracked.notices.filter((notice) => notice.id > tracked.conversationStart);
}

/** The device that PAM has mentioned, or else the method that the stack is expected to open with. */
export function awaited({ method, plan }: Tracked): Method {
  return isDevice(method) ? method : plan.opensWith;
}

function passwordBeside({ plan }: Tracked, method: Method): "instead" | "as_well" | undefined {
  return isDevice(method) ? plan.password[method] : undefined;
}

/** Whether the password would do in place of the device or camera that PAM waits for. */
export function passwordMayReplace(tracked: Tracked): boolean {
  if (tracked.knownWrongPassword) return true;
  const device = awaited(tracked);
  return isDevice(device)
    ? passwordBeside(tracked, device) === "instead"
    : tracked.plan.camera?.orPassword === true;
}

export function isPasswordPrompt({ text, echo }: Omit<Prompt, "id">): boolean {
  return text === PASSWORD_PROMPT && !echo;
}

export function described(tracked: Tracked, { identities, action }: Description): Change {
  const identity =
    identities.find(({ uid }) => uid === tracked.identity?.uid) ?? tracked.identity ?? identities[0];
  return { identities, action, identity: identity ?? null };
}

/** The prompt that is shown before PAM is started. With no text, it asks only for an Enter. */
export function askedAhead(tracked: Tracked): Change {
  const text =
    tracked.plan.startedBehindLock || passwordMayReplace({ ...tracked, method: "NONE" })
      ? PASSWORD_PROMPT
      : "";
  const prompt = { id: tracked.lastId + 1, text, echo: false };
  return { lastId: prompt.id, prompt, method: text ? "PASSWORD" : "NONE" };
}

export function offered({ lastId }: Tracked): Change {
  return { lastId: lastId + 1, offered: { id: lastId + 1, text: PASSWORD_PROMPT, echo: false } };
}

export function prompted(tracked: Tracked, { text, echo, ahead, second, lockout }: Said<"PROMPT">): Change {
  const method = methodOfPrompt(text);
  const fellThrough = isDevice(tracked.method) && method === "PASSWORD" && !second;
  // PAM now asks what was offered ahead of it. The id is kept, so that an answer that is on its way still fits.
  const id = tracked.offered && isPasswordPrompt({ text, echo }) ? tracked.offered.id : tracked.lastId + 1;
  return {
    lastId: tracked.lastId + 1,
    lockout,
    aheadId: ahead ? id : tracked.aheadId,
    [second ? "secondPrompt" : "prompt"]: { id, text, echo },
    method: second ? tracked.method : method,
    methodFailure: fellThrough ? { method: tracked.method, movedOn: true } : tracked.methodFailure,
  };
}

export function noticed(tracked: Tracked, { level, text }: Said<"NOTICE">): Change {
  const spoken = tracked.plan.keyCues.includes(text) ? "FIDO" : methodOfNotice(text);
  const notice = { id: tracked.lastId + 1, level, text, method: spoken };
  const method = spoken === "NONE" ? tracked.method : spoken;
  return {
    lastId: notice.id,
    notices: [...tracked.notices, notice].slice(-MAX_NOTICES),
    method,
    methodFailure: level === "error" && isDevice(method) ? { method, reason: text } : tracked.methodFailure,
  };
}

/** The last failure, and what PAM said about it, stay on screen until the user tries again. */
export function answered(tracked: Tracked): Change {
  return { problem: null, notices: currentNotices(tracked) };
}

export function restarted(tracked: Tracked, uid = tracked.identity?.uid): Change {
  const identity = tracked.identities.find((offered) => offered.uid === uid) ?? tracked.identity;
  return { identity, method: "NONE", problem: null, notices: [], lockout: NO_LOCKOUT };
}

export function readerRestarted(tracked: Tracked): Change {
  return { ...restarted(tracked), lockout: tracked.lockout, plan: withOneMoreFailure(tracked.plan) };
}

function withOneMoreFailure(plan: Plan): Plan {
  return { ...plan, breakOffsToLock: plan.breakOffsToLock - 1 };
}

export function withProblem(
  tracked: Tracked,
  code: ProblemCode,
  cause: string,
  asked: string[] = [],
): Change {
  const pamSaid = currentNotices(tracked).map((notice) => notice.text);
  return { problem: { code, method: tracked.method, cause, pamSaid, asked } };
}

export function isLastAttempt({ failedAttempts }: Tracked, { input }: Failure, max: number): boolean {
  return input === "guess" && failedAttempts + 1 >= max;
}

function failureCode(tracked: Tracked, { input, cause, lockout }: Failure, exhausted: boolean): ProblemCode {
  const { method } = tracked;
  if (lockout.until > 0) return "account_locked";
  if (exhausted) return isDevice(method) ? "device_attempts_used" : "attempts_used";
  // The lock has ended since pam_faillock looked, so the answer may have been right.
  if (tracked.lockout.until > 0 && input !== "none") return "answer_refused";
  if (isDevice(method)) return method === "FIDO" ? "key_failed" : "fingerprint_failed";
  if (input === "none") return "pam_refused";
  // The socket helper may give no cause, and then fails alike for an expired account. Only a wrong answer is counted by
  // pam_faillock, so a tally that has grown tells the two apart.
  const counted = (lockout.failuresLeft ?? Infinity) < (tracked.lockout.failuresLeft ?? 0);
  return cause || counted ? "wrong_answer" : "answer_refused";
}

/** pam_faillock counts a wrong password only when its conversation ends, so the one that still waits is added here. */
function withWaitingFailure({ failuresLeft, until }: Lockout): Lockout {
  return { failuresLeft: failuresLeft === undefined ? undefined : failuresLeft - 1, until };
}

export function failed(tracked: Tracked, failure: Failure, maxAttempts: number): Change {
  const knownWrongPassword = failure.type === "WRONG_PASSWORD" || tracked.knownWrongPassword;
  const lockout = knownWrongPassword ? withWaitingFailure(failure.lockout) : failure.lockout;
  const method = failure.second || failure.type === "WRONG_PASSWORD" ? "PASSWORD" : tracked.method;
  const exhausted = isLastAttempt(tracked, failure, maxAttempts);
  const code = failureCode({ ...tracked, method }, { ...failure, lockout }, exhausted);
  return {
    ...withProblem({ ...tracked, method }, code, failure.cause, failure.asked),
    failedAttempts: tracked.failedAttempts + (failure.input === "guess" ? 1 : 0),
    methodFailure: method === "NONE" ? tracked.methodFailure : { method },
    plan: withOneMoreFailure(tracked.plan),
    knownWrongPassword,
    lockout,
  };
}
