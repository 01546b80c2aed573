// Chooses what to tell the user about a failure. PAM says only that it failed, so this goes by what it asked and said.
import type { Problem, ProblemCode, Request, Words } from "../../trusted/auth/types.ts";
import { lacksPeerPidfd } from "../sandbox/kernel.ts";
import { noticesFor } from "./advice.ts";
import { messageFor } from "./messages.ts";

const PIN = /\bPIN\b/;
const CODE = /one-time|\bOTP\b|\bOATH\b|\b(pass)?code\b|\btoken\b|yubikey for/i;
const PASSWORD = /passw|passphrase|sorry, try again|recovery key/i;
/** pam_systemd_home's complaints about the home area itself. */
const HOME = /\bhome (of|for|directory of) user\b|too frequent login attempts/i;

/** In place of an action's id, on the card that says that a yes could not be taken back. */
export const STILL_KEPT = "quickshell-polkit-agent.still-kept";

const CERTAIN: ProblemCode[] = ["account_refused", "account_locked", "helper_failed", "general"];

function wrongAnswer(asked: string[]): ProblemCode {
  const code = asked.some((prompt) => CODE.test(prompt));
  const password = asked.some((prompt) => PASSWORD.test(prompt) && !CODE.test(prompt));
  if (PIN.test(asked.at(-1) ?? "")) return "wrong_pin";
  if (code) return password ? "wrong_password_or_code" : "wrong_code";
  return password ? "wrong_answer" : "answer_refused";
}

/** `blocked` says whether the stack needs a module that the helper's sandbox breaks. */
export function failureCode(
  { code, cause, asked, pamSaid }: Problem,
  blocked: () => boolean,
  oldKernel = lacksPeerPidfd,
): ProblemCode {
  if (code === "helper_failed" && cause.startsWith("pidfd not supported")) return "old_kernel";
  // Only the socket helper gives no diagnosis, where that goes to the journal.
  if (code === "pam_refused" && cause === "" && pamSaid.length === 0 && oldKernel()) return "old_kernel";
  if (CERTAIN.includes(code)) return code;
  if (blocked()) return "sandboxed";
  if (pamSaid.some((text) => HOME.test(text))) return "home_failed";
  if (code === "wrong_answer") return wrongAnswer(asked);
  // A key that takes the PIN goes on to ask for a touch.
  const touchAsked = pamSaid.some((text) => /touch/i.test(text));
  return code === "key_failed" && PIN.test(asked.at(-1) ?? "") && !touchAsked ? "wrong_pin" : code;
}

export function wordsFor(blocked: (request: Request) => boolean): Words {
  const chosen = new WeakMap<Problem, ProblemCode>();
  const words: Words = {
    notices: noticesFor,
    enterToStart: () => messageFor("enter_to_start"),
    methodFailure(request) {
      if (request.methodFailure?.movedOn) return "PAM moved on to another method.";
      return request.methodFailure?.reason ?? words.problem(request).message;
    },
    problem(request) {
      const { problem } = request;
      if (request.actionId === STILL_KEPT) return { code: "still_kept", message: messageFor("still_kept") };
      const code = problem
        ? (chosen.get(problem) ?? failureCode(problem, () => blocked(request)))
        : "general";
      if (problem) chosen.set(problem, code);
      return { code, message: messageFor(code, request.lockout.until) };
    },
  };
  return words;
}
