// The one rule for when a success of PAM's may be passed on. Whatever it does not name gets Allow or Deny.
import { PASSWORD_PROMPT } from "../lines.ts";
import type { ConversationEvent, Device, Input } from "./types.ts";

export type Consent =
  /** The user has just answered. */
  | "given"
  /** They answered a while ago, and may have touched something since. A hidden dialog takes it back. */
  | "given unless hidden"
  /** A touch. It counts once the dialog proves that it is being drawn. */
  | "given if drawn"
  | "ask";

/** How a conversation stood when it succeeded. */
export interface Evidence {
  input: Input;
  /** When the last answer was given. */
  answeredAt: number;
  promptOpen: boolean;
  /** The agent has answered a face module's own request for an Enter, and so owes the user that question. */
  answeredByUs: boolean;
  lastWord: Extract<ConversationEvent, { type: "PROMPT" | "NOTICE" }> | undefined;
  /** Cues that the stack words itself. */
  keyCues: string[];
  couldPassUnasked(cue: { text: string; method: Device }): boolean;
}

/** A touch this soon after another request or the lock screen has gone may have been meant for that. */
const STRAY_TOUCH_MS = 2000;
/** Too short to lock the screen and touch a key. */
const JUST_NOW_MS = 1000;

// Orders to the user, not mentions: a banner may speak of fingers too. pam_fprintd's hints stand in for its cue.
const FINGER_CUE =
  /^(please )?(place|swipe|scan|put|touch) (your|the)\b.*\b(finger|thumb)|\btry (swiping|touching) .*again|^(swipe|finger) .*\btry again/i;
const KEY_CUE =
  /^(please )?(touch|tap|press) (your|the)\b.*\b(\w*key|device|authenticator|token)\b|^please confirm presence on/i;

function cueIn({ lastWord, keyCues }: Evidence): { text: string; method: Device } | undefined {
  if (lastWord?.type !== "NOTICE") return undefined;
  const { text } = lastWord;
  if (FINGER_CUE.test(text)) return { text, method: "FINGERPRINT" };
  return KEY_CUE.test(text) || keyCues.includes(text) ? { text, method: "FIDO" } : undefined;
}

/** While the desktop is locked, a success counts only if the password brought it. `asked` has the answered prompts. */
export function cameByPassword(
  evidence: Evidence,
  asked: string[],
  couldPassWrong: (quiet: boolean) => boolean,
): boolean {
  const { input, promptOpen, lastWord } = evidence;
  if (input !== "guess" || promptOpen || asked[0] !== PASSWORD_PROMPT || cueIn(evidence)) return false;
  return !couldPassWrong(asked.length === 1 && lastWord?.type !== "NOTICE");
}

export class ConsentRule {
  private strayUntil = 0;

  constructor(private readonly confirmSilentSuccess: boolean) {}

  /** Something else that takes touches has just left the screen. */
  screenChanged(): void {
    this.strayUntil = Date.now() + STRAY_TOUCH_MS;
  }

  judge(evidence: Evidence): Consent {
    if (evidence.input !== "none" && !evidence.promptOpen)
      return Date.now() - evidence.answeredAt < JUST_NOW_MS ? "given" : "given unless hidden";
    if (evidence.answeredByUs) return "ask";
    if (!this.confirmSilentSuccess) return "given if drawn";
    const cue = cueIn(evidence);
    const touched =
      cue && !evidence.promptOpen && Date.now() >= this.strayUntil && !evidence.couldPassUnasked(cue);
    return touched ? "given if drawn" : "ask";
  }
}
