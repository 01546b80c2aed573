import type { AdviceCode, ProblemCode } from "../auth/types.ts";

export const DEFAULT_MESSAGES: Record<ProblemCode, string> = {
  wrong_answer: "Wrong password. Please try again.",
  wrong_code: "Wrong one-time code. Please try again.",
  wrong_password_or_code: "The password or the one-time code was wrong. Please try again.",
  wrong_pin: "Wrong PIN. Please try again.",
  answer_refused: "That answer was not accepted. Please try again.",
  home_failed: "Your home area could not be unlocked.",
  sandboxed:
    "A login module is blocked, so no answer can work. Run “quickshell-polkit-agent doctor” to mend it.",
  key_failed: "The security key was not accepted.",
  fingerprint_failed: "The fingerprint was not recognised.",
  attempts_used: "Too many wrong attempts. Try again later, or use another method if you have one.",
  device_attempts_used: "Too many failed attempts. Try again later, or use your password if it is allowed.",
  pam_refused: "The system refused to authenticate this account.",
  account_refused: "This account may not be used right now.",
  helper_failed: "Authentication is not working. Run “quickshell-polkit-agent doctor” to see why.",
  general: "Authentication failed because of an error.",
};

export const ADVICE: Record<AdviceCode, string> = {
  finger_and_password: "Both your fingerprint and your password are needed.",
  key_and_password: "Both your security key and your password are needed.",
  held_for_key: "Waiting for the security key. Touch it, or unplug it to have your password checked now.",
  enter_for_reader: "To use your fingerprint, press Enter with no password.",
  enter_for_key: "To use your security key, press Enter with no password.",
  enter_to_start: "Press Enter to start.",
  start_may_lock:
    "If you start and then cancel or fail, this account will be locked. Cancelling now is safe.",
  cancel_may_lock: "One more failed or cancelled attempt will lock this account.",
};

/** What the user is told for a code. */
export function messageFor(code: ProblemCode | AdviceCode): string {
  return { ...DEFAULT_MESSAGES, ...ADVICE }[code];
}
