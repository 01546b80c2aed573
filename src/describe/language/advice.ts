// Chooses the notices on a request's card: which of PAM's still hold, and what the agent itself has to say.
import type { Notice, Request } from "../../trusted/auth/types.ts";
import { ADVICE, messageFor, type AdviceCode } from "./messages.ts";

/** Howdy's and Gaze's messages while the camera is looking for a face. */
const LOOKING = /look at the camera|^Attempting fac/i;

/** Whether a face module is at work: by PAM's last message, or by the stack while PAM has said nothing. */
function cameraLooks({ plan, notices, conversationStart, method, prompt }: Request): boolean {
  const { camera, startedBehindLock } = plan;
  if (!camera || startedBehindLock) return false;
  const looksBesidePrompt = camera.asksToo && prompt !== null;
  if (method === "PASSWORD" && !looksBesidePrompt) return false;
  const last = notices.findLast(({ id }) => id > conversationStart);
  return last ? LOOKING.test(last.text) : camera.first;
}

function lockoutAdvice({ phase, plan, lockout, problem, starts }: Request): AdviceCode | undefined {
  if (phase !== "askingAhead" && phase !== "conversing") return undefined;
  if (lockout.until > 0) return problem?.code === "account_locked" ? undefined : "locked";
  if (plan.breakOffsToLock <= 1) return starts ? "start_may_lock" : "cancel_may_lock";
  return lockout.failuresLeft === 1 ? "failure_will_lock" : undefined;
}

export function adviceFor(request: Request): AdviceCode[] {
  const { plan, awaited, offer } = request;
  const enterStartsPam = request.phase === "askingAhead" && request.starts !== null;
  const conversing = request.phase === "conversing";
  const isKey = awaited === "FIDO";
  const password = isKey || awaited === "FINGERPRINT" ? plan.password[awaited] : undefined;

  const advice: AdviceCode[] = [];
  if (enterStartsPam && password === "instead") advice.push(isKey ? "enter_for_key" : "enter_for_reader");
  if (conversing && password === "as_well") advice.push(isKey ? "key_and_password" : "finger_and_password");
  if (enterStartsPam && plan.camera?.orPassword) advice.push("enter_to_start");
  if (conversing && cameraLooks(request)) advice.push("look_at_camera");
  if (offer.status === "held") advice.push("held_for_key");
  const lockout = lockoutAdvice(request);
  return lockout ? [...advice, lockout] : advice;
}

/** The agent's advice travels as a notice, which every frontend draws. Its ids are negative, so none is one of PAM's. */
export function noticesFor(request: Request): (Notice & { advice?: AdviceCode })[] {
  const { notices, plan, lockout } = request;
  // A face module's request to look at the camera ends with PAM's next message.
  const isOutdated = (notice: Notice): boolean =>
    plan.face !== undefined && LOOKING.test(notice.text) && notice !== notices.at(-1);
  const own = adviceFor(request).map((code) => ({
    id: -1 - Object.keys(ADVICE).indexOf(code),
    level: "info" as const,
    text: messageFor(code, lockout.until),
    method: "NONE" as const,
    advice: code,
  }));
  return [...notices.filter((notice) => !isOutdated(notice)), ...own];
}
