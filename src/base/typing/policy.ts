// The typing policy that the dialog and `prompt` share: what an Enter does, and when keystrokes are dropped.
// Each frontend passes in the time of its own clock, in milliseconds.
// This file is also bundled into the dialog, so it imports nothing and uses nothing newer than ES2016.

/** Keystrokes that are closer together than this belong to one password or sentence. */
export const PAUSE_MS = 1500;
/** The time that it takes to notice that the screen now says something else. */
export const GUARD_MS = 800;
/** A request that comes this soon after another has ended takes its place, as the user sees it. */
export const REPLACES_MS = 300;
/** Someone who has typed part of an answer may hesitate for this long and then go on. */
export const MID_ANSWER_MS = 5000;
/** For this long after a request was abandoned, the user may still begin to answer it. */
export const LINGER_MS = 4000;
/** A request that has been on screen for this long has been read. */
const READ_MS = 2000;

/** What the policy needs to know of a prompt. docs/protocol.md describes the agent's hints. */
export interface PromptFacts {
  text: string;
  /** The agent offers the password beside a fingerprint reader or a security key, and PAM has not asked for it. */
  offered: boolean;
  /** It asks for the account's password, and not for a PIN or a one-time code. */
  forPassword: boolean;
  /** An empty answer can only fail. */
  emptyFails: boolean;
  /** It asks for the password and a failure can't lock the account, so an Enter that was typed ahead may send. */
  typeAhead: boolean;
  /** The fingerprint reader has given up, and starting it again is free, or is counted as a failed login. */
  reader: "" | "free" | "counted";
}

/** What Enter does when nothing has been typed. It never spends an attempt that is known to fail. */
export function emptyEnterAt(prompt: PromptFacts): "send" | "restartReader" | "ignore" {
  if (prompt.reader === "free") return "restartReader";
  return prompt.offered || prompt.emptyFails ? "ignore" : "send";
}

/** Someone who types ahead expects the password prompt at first, and after that the last prompt again. */
export function isExpected(prompt: PromptFacts, last: PromptFacts | undefined): boolean {
  if (!last) return prompt.forPassword;
  // The agent and PAM may word the password prompt in different languages.
  return prompt.text === last.text || (prompt.typeAhead && last.typeAhead);
}

/** Whether an Enter that was pressed before this prompt appeared may answer it. */
export function takesEarlyEnter(prompt: PromptFacts | undefined): boolean {
  return prompt?.typeAhead ?? false;
}

/** Whether this `advice` of a `pam_message` warns that one more failure will lock the account. */
export function warnsOfLockout(advice: string | undefined): boolean {
  return advice?.endsWith("_lock") ?? false;
}

/** The agent gives a `reason` for a request's end only if the user had no part in it: the caller left, or time ran out. */
export function wasAbandoned(reason: string | undefined): boolean {
  return Boolean(reason);
}

/** Whether the user may be about to answer a request that has ended. If so, keystrokes are dropped for LINGER_MS. */
export function shouldLinger(abandoned: boolean, shownForMs: number): boolean {
  return abandoned && shownForMs >= READ_MS;
}

/** Holds input back after the screen has changed under the user's hands, until they have stopped to look. */
export class Guard {
  until = -Infinity;

  start(now: number): void {
    this.until = now + GUARD_MS;
  }

  end(): void {
    this.until = -Infinity;
  }

  /** Whether input at this moment is held back. Input that is held back makes the guard last longer. */
  holdsBack(now: number): boolean {
    if (now >= this.until) return false;
    this.start(now);
    return true;
  }
}

/** Drops the rest of an answer whose request has ended, so that it does not land in a shell or another window. */
export class Drain {
  /** Until then, the user counts as being in the middle of an answer. */
  midAnswerUntil = -Infinity;
  /** Until then, keystrokes are dropped. */
  droppingUntil = -Infinity;

  /** The user has typed part of an answer to the open request. */
  typed(now: number): void {
    this.midAnswerUntil = now + MID_ANSWER_MS;
  }

  answered(): void {
    this.midAnswerUntil = -Infinity;
  }

  requestEnded(now: number): void {
    if (now < this.midAnswerUntil) this.dropped(now);
    this.answered();
  }

  /** A keystroke has come for no request. Those that follow it are dropped too, until the user pauses. */
  dropped(now: number): void {
    this.droppingUntil = now + PAUSE_MS;
  }

  stop(): void {
    this.midAnswerUntil = -Infinity;
    this.droppingUntil = -Infinity;
  }
}
