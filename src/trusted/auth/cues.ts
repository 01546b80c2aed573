// Recognises a cue: a PAM message that tells the user to touch a fingerprint reader or a security key.
import type { Cue } from "./types.ts";

// The patterns match instructions and not mere mentions, because a login banner may speak of fingers too.
// pam_fprintd's hints, such as "Swipe was too short, try again", take the place of its cue and so count as one.
const FINGERPRINT_CUE =
  /^(please )?(place|swipe|scan|put|touch) (your|the)\b.*\b(finger|thumb)|\btry (swiping|touching) .*again|^(swipe|finger) .*\btry again/i;
const SECURITY_KEY_CUE =
  /^(please )?(touch|tap|press) (your|the)\b.*\b(\w*key|device|authenticator|token)\b|^please confirm presence on/i;

/** `keyCues` are the cues that the stack words itself, with pam_u2f's `cue_prompt`. */
export function asCue(text: string, keyCues: string[]): Cue | undefined {
  if (FINGERPRINT_CUE.test(text)) return { text, method: "FINGERPRINT" };
  if (SECURITY_KEY_CUE.test(text) || keyCues.includes(text)) return { text, method: "FIDO" };
  return undefined;
}
