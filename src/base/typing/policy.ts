// The typing policy that the dialog and `prompt` share: its times and its rules.
// It is bundled into the dialog too, so it imports nothing and uses nothing newer than ES2016.

/** Keystrokes that are closer together than this belong to one password or sentence. */
export const PAUSE_MS = 1500;

/** Whether this `advice` of a `pam_message` warns that one more failure will lock the account. */
export function warnsOfLockout(advice: string | undefined): boolean {
  return advice?.endsWith("_lock") ?? false;
}
