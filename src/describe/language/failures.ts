// Chooses what to tell the user about a failure. PAM reports only that it failed, so the kind of failure is
// inferred from the prompts and messages of that conversation.
import type { Problem, ProblemCode, Request, Words } from "../../trusted/auth/types.ts";
import { lacksPeerPidfd } from "../sandbox/kernel.ts";
import { noticesFor } from "./advice.ts";
import { messageFor } from "./messages.ts";

const PIN = /\bPIN\b/;
const CODE = /one-time|\bOTP\b|\bOATH\b|\b(pass)?code\b|\btoken\b|yubikey for/i;
const PASSWORD = /passw|passphrase|sorry, try again|recovery key/i;
/** pam_systemd_home's complaints about the home area itself. */
const HOME = /\bhome (of|for|directory of) user\b|too frequent login attempts/i;

/** The action id of the card which says that "Don't remember this" has failed. No polkit action is behind that card. */
export const STILL_KEPT = "quickshell-polkit-agent.still-kept";

/** These codes already name their cause, so PAM's texts can't refine them. */
const FINAL_CODES: ProblemCode[] = ["account_refused", "account_locked", "helper_failed", "general"];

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
  // The socket helper writes its diagnosis to the journal, so on an old kernel we see only a silent refusal.
  if (code === "pam_refused" && cause === "" && pamSaid.length === 0 && oldKernel()) return "old_kernel";
  if (FINAL_CODES.includes(code)) return code;
  if (blocked()) return "sandboxed";
  if (pamSaid.some((text) => HOME.test(text))) return "home_failed";
  if (code === "wrong_answer") return wrongAnswer(asked);
  // A security key that accepts the PIN goes on to ask for a touch. If it did not, the PIN was wrong.
  const touchAsked = pamSaid.some((text) => /touch/i.test(text));
  return code === "key_failed" && PIN.test(asked.at(-1) ?? "") && !touchAsked ? "wrong_pin" : code;
}

export function wordsFor(blocked: (request: Request) => boolean): Words {
  // Choosing a code can mean asking systemd about the sandbox, so it is done only once for each problem.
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
      if (!problem) return { code: "general", message: messageFor("general") };
      const code = chosen.get(problem) ?? failureCode(problem, () => blocked(request));
      chosen.set(problem, code);
      return { code, message: messageFor(code, request.lockout.until) };
    },
  };
  return words;
}
