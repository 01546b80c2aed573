// What each key in the terminal counts as. Keys, questions and the time go in, and at most one step comes out.
import { MAX_ANSWER_BYTES, PASSWORD_PROMPT } from "../../trusted/lines.ts";

export interface Question {
  /** A confirmation has neither an id nor a text. */
  promptId?: number;
  text?: string;
  echo: boolean;
  /** What Enter does where nothing is typed. */
  empty: "sends" | "waits" | "restarts_reader";
  /** Whether an Enter that was typed ahead of it may fire. */
  typeAhead?: boolean;
}

export type Step =
  | { type: "answer"; promptId: number; response: string }
  | { type: "confirm" | "refuse" | "restart_reader" }
  /** Nothing is sent, and the user is told why. */
  | { type: "new_request" | "too_long" | "needs_enter" };

export type Erasure = "character" | "word" | "line";

/** A request that comes this soon after another has ended, or after a key, may get keys that are not meant for it. */
const GUARD_MS = 800;
/** Keys this close together are one password. */
const PAUSE_MS = 1500;
/** A request that was up this long has been read, and the user may be about to type for it. */
const READ_MS = 2000;
/** For how long they are then expected to. */
const LINGER_MS = 4000;
const LAST: Record<Erasure, RegExp> = { character: /.$/su, word: /\S*\s*$/u, line: /.+/su };

export class Typing {
  question: Question | undefined;
  typed = "";
  /** The line has had its Enter. Nobody can see it, so more text is taken for a new try and replaces it. */
  private ended = false;
  /** That Enter has neither fired nor been turned down. */
  private enterKept = false;
  /** The prompt that what is typed is meant for: the last one, or at first the password. */
  private expected = PASSWORD_PROMPT;
  private shownAt: number | undefined;
  /** When the last key of an unsent answer came. */
  private typedAt = -Infinity;
  private busyUntil = 0;
  private guardedUntil = 0;
  private lingerUntil = 0;
  private warnedUntil = 0;

  /** Until then, keys may be meant for an answer, and must not reach the user's shell. */
  get typesUntil(): number {
    return Math.max(this.typedAt + PAUSE_MS, this.lingerUntil);
  }

  requestShown(now: number): void {
    this.wipe();
    this.shownAt = now;
    this.expected = PASSWORD_PROMPT;
    this.guardedUntil = now < Math.max(this.busyUntil, this.lingerUntil) ? now + GUARD_MS : 0;
    this.lingerUntil = this.warnedUntil = 0;
  }

  requestEnded(now: number, callerLeft: boolean): void {
    if (callerLeft && now - (this.shownAt ?? now) >= READ_MS) this.lingerUntil = now + LINGER_MS;
    this.wipe();
    this.shownAt = this.question = undefined;
    this.busyUntil = now + GUARD_MS;
  }

  /** What is typed no longer counts, and neither does its rest. */
  interrupted(now: number): void {
    if (this.typed && !this.ended && now < this.typedAt + PAUSE_MS) this.guardedUntil = now + GUARD_MS;
    this.wipe();
  }

  /** An Enter that comes with a new warning was pressed without it. What is typed stays. */
  warned(now: number): void {
    this.warnedUntil = now + GUARD_MS;
  }

  /** Only someone who is already typing can overrun it. */
  warnedOfLock(now: number): void {
    if (this.typed !== "") this.warned(now);
  }

  /** The user has said that they are not in the middle of anything. */
  startOver(): void {
    this.wipe();
    this.typedAt = -Infinity;
    this.busyUntil = this.guardedUntil = this.lingerUntil = 0;
  }

  wipe(): void {
    this.typed = "";
    this.ended = this.enterKept = false;
  }

  ask(question: Question | undefined, now: number): Step | undefined {
    // An offer that has come true is still the same question.
    const same = question?.promptId !== undefined && question.promptId === this.question?.promptId;
    this.question = question;
    if (!question || same) return undefined;
    // The agent knows the password prompt in any language.
    const text = question.typeAhead ? PASSWORD_PROMPT : question.text;
    if (question.echo || text !== this.expected) this.interrupted(now);
    this.expected = text ?? this.expected;
    if (!this.enterKept) return undefined;
    this.enterKept = false;
    return question.typeAhead && this.warnedUntil === 0 ? this.submit(question) : { type: "needs_enter" };
  }

  /** Returns whether it was taken. */
  text(text: string, now: number): boolean {
    this.typedAt = now;
    this.busyUntil = now + GUARD_MS;
    if (this.ignoresKey(now) || this.shownAt === undefined) return false;
    if (this.ended) this.wipe();
    this.typed += text;
    return true;
  }

  erase(what: Erasure): void {
    this.typed = this.typed.replace(LAST[what], "");
    this.ended = this.enterKept = false;
  }

  enter(now: number): Step | undefined {
    if (this.shownAt === undefined) return undefined;
    if (this.ignoresKey(now)) return { type: "new_request" };
    if (this.question) return now < this.warnedUntil ? { type: "needs_enter" } : this.submit(this.question);
    this.ended = this.enterKept = this.typed !== "";
    return undefined;
  }

  private submit({ promptId, empty }: Question): Step | undefined {
    const response = this.typed;
    if (response === "" && empty === "waits") return undefined;
    this.wipe();
    if (Buffer.byteLength(response) > MAX_ANSWER_BYTES) return { type: "too_long" };
    this.typedAt = -Infinity;
    this.question = undefined;
    if (promptId === undefined) return { type: /^y(es)?$/i.test(response) ? "confirm" : "refuse" };
    if (response === "" && empty === "restarts_reader") return { type: "restart_reader" };
    return { type: "answer", promptId, response };
  }

  /** The guard lasts until the typing pauses. */
  private ignoresKey(now: number): boolean {
    const guarded = now < this.guardedUntil;
    if (guarded) this.guardedUntil = now + GUARD_MS;
    return guarded;
  }
}
