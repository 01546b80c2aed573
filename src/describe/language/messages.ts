// What the agent itself tells the user. The comment above a text is its translator's context.
import type { ProblemCode } from "../../trusted/auth/types.ts";
import { msgid, tr } from "./catalogue.ts";

// After too many failed logins. %1 is a time such as 14:05, perhaps with a date before it.
const LOCKED_UNTIL = msgid("This account is locked until %1. No password works before then.");
// After too many failed logins, where the lock does not end by itself.
const LOCKED = msgid("This account is locked until an administrator unlocks it.");
const MINUTE_MS = 60_000;
const HALF_DAY_MS = 12 * 60 * MINUTE_MS;

export const DEFAULT_MESSAGES: Record<ProblemCode, string> = {
  // An error under the password field.
  wrong_answer: msgid("Wrong password. Please try again."),
  // An error: the code from an authenticator app or token was refused.
  wrong_code: msgid("Wrong one-time code. Please try again."),
  // An error: both were asked for, and the system does not say which one was wrong.
  wrong_password_or_code: msgid("The password or the one-time code was wrong. Please try again."),
  // An error: the PIN of a security key or smart card was refused.
  wrong_pin: msgid("Wrong PIN. Please try again."),
  // An error: what was typed for a question of an unknown kind was refused.
  answer_refused: msgid("That answer was not accepted. Please try again."),
  // An error: systemd-homed could not open the user's encrypted home folder.
  home_failed: msgid("Your home area could not be unlocked."),
  // An error: a PAM module is kept from its files or devices. Leave the command as it is.
  sandboxed: msgid(
    "A login module is blocked, so no answer can work. Run “quickshell-polkit-agent doctor” to mend it.",
  ),
  // An error. A security key is a hardware token such as a YubiKey.
  key_failed: msgid("The security key was not accepted."),
  // An error after a finger was put on the reader.
  fingerprint_failed: msgid("The fingerprint was not recognised."),
  // The last error of a request, after several wrong passwords.
  attempts_used: msgid("Too many wrong attempts."),
  // The last error of a request, after several failures of a fingerprint or a security key.
  device_attempts_used: msgid("Too many failed attempts."),
  // An error: the system said no without asking anything.
  pam_refused: msgid("The system refused to authenticate this account."),
  // An error: the account has expired, or is barred at this time.
  account_refused: msgid("This account may not be used right now."),
  account_locked: LOCKED_UNTIL,
  // An error: a part of the system is broken. Leave the command as it is.
  helper_failed: msgid("Authentication is not working. Run “quickshell-polkit-agent doctor” to see why."),
  // An error: a remembered permission could not be revoked. Leave the command as it is.
  still_kept: msgid("It could not be taken back. Run “quickshell-polkit-agent revoke”."),
  // An error: the kernel is too old for a part of polkit. Leave the command as it is.
  old_kernel: msgid(
    "polkit’s helper needs Linux 6.5 or later. Run “quickshell-polkit-agent doctor” to mend it.",
  ),
  // An error of no known kind.
  general: msgid("Authentication failed because of an error."),
};

export const ADVICE = {
  // A notice: one of the two is not enough.
  finger_and_password: msgid("Both your fingerprint and your password are needed."),
  // A notice: one of the two is not enough.
  key_and_password: msgid("Both your security key and your password are needed."),
  // A notice: the typed password can't be checked while the system waits for the security key.
  held_for_key: msgid(
    "Waiting for the security key. Touch it, or unplug it to have your password checked now.",
  ),
  // A notice by the password field: an empty answer starts the reader.
  enter_for_reader: msgid("To use your fingerprint, press Enter with no password."),
  // A notice by the password field: an empty answer starts the security key.
  enter_for_key: msgid("To use your security key, press Enter with no password."),
  // A prompt: authentication begins only once the user presses Enter.
  enter_to_start: msgid("Press Enter to start."),
  // A lockout warning, shown before authentication begins. Keep every condition.
  start_may_lock: msgid(
    "If you start and then cancel or fail, this account will be locked. Cancelling now is safe.",
  ),
  // A lockout warning: cancelling counts as a failure too.
  cancel_may_lock: msgid("One more failed or cancelled attempt will lock this account."),
  // A lockout warning above the password field.
  failure_will_lock: msgid("One more wrong password will lock this account."),
  locked: LOCKED_UNTIL,
  // A notice while a face is being recognised.
  look_at_camera: msgid("Look at the camera."),
};

export type AdviceCode = keyof typeof ADVICE;

/**
 * The local time, with its date if that is over 12 hours away. It is rounded up, so that the lock has ended by then.
 * Formatting it with Intl would cost the daemon megabytes of memory.
 */
function clockTime(moment: number): string {
  const date = new Date(Math.ceil((moment + 1000) / MINUTE_MS) * MINUTE_MS);
  const [day = "", time = ""] = new Date(date.getTime() - date.getTimezoneOffset() * MINUTE_MS)
    .toISOString()
    .slice(0, 16)
    .split("T");
  return moment - Date.now() > HALF_DAY_MS ? `${day} ${time}` : time;
}

/** What the user is told for a code. `lockedUntil` is in milliseconds since the epoch. */
export function messageFor(code: ProblemCode | AdviceCode, lockedUntil = Infinity): string {
  const text = { ...DEFAULT_MESSAGES, ...ADVICE }[code];
  if (text !== LOCKED_UNTIL) return tr(text);
  return Number.isNaN(new Date(lockedUntil).getTime()) ? tr(LOCKED) : tr(text, clockTime(lockedUntil));
}
