import type { ProblemCode } from "./types.ts";

export const DEFAULT_MESSAGES: Record<ProblemCode, string> = {
  wrong_answer: "Wrong password. Please try again.",
  key_failed: "The security key was not accepted.",
  fingerprint_failed: "The fingerprint was not recognised.",
  attempts_used: "Too many wrong attempts. Try again later, or use another method if you have one.",
  device_attempts_used: "Too many failed attempts. Try again later, or use your password if it is allowed.",
  pam_refused: "The system refused to authenticate this account.",
  account_refused: "This account may not be used right now.",
  helper_failed: "Authentication is not working. Run “quickshell-polkit-agent doctor” to see why.",
  general: "Authentication failed because of an error.",
};
