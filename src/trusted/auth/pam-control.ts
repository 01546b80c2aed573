// When PAM starts, and when it is paused. A pause ends the conversation, and the next start begins the stack afresh.
// SECURITY.md has this as a table.
import type { Visibility } from "./visibility.ts";

export interface PamSituation {
  visibility: Visibility;
  /** The request counts as seen only because its legacy frontend may come back. */
  reconnecting: boolean;
  /** The desktop may be locked, and a terminal that may ask all the same has had a keystroke since. */
  terminalMayAnswer: boolean;
  /** The checks of the command are not finished, so one more warning may appear. */
  warningMayCome: boolean;
  /** Whether the request is past `waiting`, and if so, whether it was started for a terminal that may answer behind the lock. */
  started: "no" | "normally" | "behind a lock";
  /** A prompt, or the password beside a device, is waiting for an answer. */
  promptIsOpen: boolean;
  /** PAM waits at a prompt and at nothing else: no fingerprint reader, security key or camera is at work. */
  waitsOnlyForPrompt: boolean;
}

export type PamOrder = "start" | "start behind a lock" | "pause" | "leave as it is";

function orderWhileStopped(situation: PamSituation): PamOrder {
  // The checks finish first, so that the user can't answer or touch before a warning is there to read.
  if (situation.warningMayCome) return "leave as it is";
  if (situation.terminalMayAnswer) return "start behind a lock";
  return situation.visibility === "seen" && !situation.reconnecting ? "start" : "leave as it is";
}

function mayGoOn(situation: PamSituation): boolean {
  const { visibility, terminalMayAnswer, started } = situation;
  if (started === "behind a lock") {
    // After the unlock, a password that is being checked is not broken off. An open prompt gives way to the whole stack.
    return terminalMayAnswer || (visibility === "seen" && !situation.promptIsOpen);
  }
  if (terminalMayAnswer) return false;
  // The user may have opened a launcher to fetch a one-time code. A new conversation would ask for the password again.
  if (visibility === "displaced") return situation.waitsOnlyForPrompt;
  return visibility === "seen";
}

export function orderForPam(situation: PamSituation): PamOrder {
  if (situation.started === "no") return orderWhileStopped(situation);
  return mayGoOn(situation) ? "leave as it is" : "pause";
}
