// Applies the typing policy to a terminal. Keystrokes, questions and the time go in, and at most one step comes out.
// The dialog keeps doubtful text in its field for the user to judge. A terminal does not show the text, so it drops it.
import { NEVER } from "../../base/time/clock.ts";
import {
  Drain,
  emptyEnterAt,
  Guard,
  isExpected,
  LINGER_MS,
  PAUSE_MS,
  REPLACES_MS,
  shouldLinger,
  takesEarlyEnter,
  type PromptFacts,
} from "../../base/typing/policy.ts";
import { MAX_ANSWER_BYTES } from "../../trusted/lines.ts";

export interface Prompt extends PromptFacts {
  id: number;
}

export interface Question {
  /** Missing where the question is the agent's "Allow this?". */
  prompt?: Prompt;
  /** Whether the answer is shown as it is typed. */
  echo: boolean;
}

export type Step =
  | { type: "answer"; promptId: number; response: string }
  | { type: "confirm" | "refuse" | "restart_reader" }
  /** Nothing is sent, and the user is told why. */
  | { type: "new_request" | "too_long" | "needs_enter" };

export type Erasure = "character" | "word" | "line";

const ERASED_BY: Record<Erasure, RegExp> = { character: /.$/su, word: /\S*\s*$/u, line: /.+/su };

export class Typing {
  question: Question | undefined;
  typed = "";
  /**
   * What has become of an Enter that came before any question. It is "kept" for the next prompt, then "spent" if that
   * prompt could not take it. After a warning it is "outdated". In each case, more text begins a new answer.
   */
  private earlyEnter: "none" | "kept" | "outdated" | "spent" = "none";
  private lastPrompt: Prompt | undefined;
  /** When the open request was shown. */
  private shownAt: number | undefined;
  private endedAt = NEVER;
  private typedAt = NEVER;
  private lingerUntil = NEVER;
  private readonly drain = new Drain();
  /** Drops all input that was meant for another request or prompt. */
  private readonly strayInput = new Guard();
  /** Holds back an Enter that was pressed before a new warning could be read. */
  private readonly newWarning = new Guard();
  /** Holds back an empty Enter at an unexpected prompt, which may be the last answer's Enter pressed twice. */
  private readonly newPrompt = new Guard();
  /** Holds back an empty Enter after an unlock or a change of focus, which may be the Enter that caused it, pressed twice. */
  private readonly afterReturn = new Guard();

  /** Until then, keystrokes may be meant for a request that has ended, and must not reach the user's shell. */
  get dropsUntil(): number {
    return Math.max(this.drain.droppingUntil, this.lingerUntil);
  }

  requestShown(now: number): void {
    const replacesAnother = now < this.endedAt + REPLACES_MS || now < this.dropsUntil;
    this.startOver();
    this.newWarning.end();
    if (replacesAnother) this.strayInput.start(now);
    this.shownAt = now;
    this.lastPrompt = undefined;
  }

  /** `abandoned` means that the user had no part in the end. */
  requestEnded(now: number, abandoned: boolean): void {
    if (shouldLinger(abandoned, now - (this.shownAt ?? now))) this.lingerUntil = now + LINGER_MS;
    this.drain.requestEnded(now);
    this.wipe();
    this.question = undefined;
    this.shownAt = undefined;
    this.endedAt = now;
  }

  /** What has been typed no longer counts. If the user is in the middle of it, its rest is dropped too. */
  interrupted(now: number): void {
    const midAnswer = this.typed !== "" && this.earlyEnter === "none" && now < this.typedAt + PAUSE_MS;
    if (midAnswer) this.strayInput.start(now);
    this.wipe();
  }

  cameBack(now: number): void {
    this.afterReturn.start(now);
  }

  /** A new warning has been printed. What is typed stays, but needs an Enter that is pressed after reading it. */
  warned(now: number): void {
    this.newWarning.start(now);
    if (this.earlyEnter === "kept") this.earlyEnter = "outdated";
  }

  /** The warning of a lockout comes with a prompt, so only someone who is typing already can miss it. */
  warnedOfLockout(now: number): void {
    if (this.typed !== "") this.warned(now);
  }

  /** Forgets the text and stops dropping keystrokes, as when the user shows that they are not in the middle of an answer. */
  startOver(): void {
    this.wipe();
    this.drain.stop();
    this.strayInput.end();
    this.endedAt = NEVER;
    this.lingerUntil = NEVER;
  }

  wipe(): void {
    this.typed = "";
    this.earlyEnter = "none";
  }

  ask(question: Question | undefined, now: number): Step | undefined {
    const prompt = question?.prompt;
    // When PAM asks for a password that the agent has offered, the prompt keeps its id.
    const unchanged = prompt !== undefined && prompt.id === this.question?.prompt?.id;
    this.question = question;
    if (!question || unchanged) return undefined;

    const expected = prompt !== undefined && isExpected(prompt, this.lastPrompt);
    this.lastPrompt = prompt ?? this.lastPrompt;
    // Text that was typed hidden may be a password, so it must not be echoed.
    if (!expected || question.echo) this.interrupted(now);
    if (expected) this.newPrompt.end();
    else this.newPrompt.start(now);

    if (this.earlyEnter === "kept" && takesEarlyEnter(prompt)) return this.submit(question, now);
    if (this.earlyEnter === "none" || this.earlyEnter === "spent") return undefined;
    this.earlyEnter = "spent";
    return { type: "needs_enter" };
  }

  /** Returns whether the text has become part of the answer. */
  text(text: string, now: number): boolean {
    if (this.shownAt === undefined) {
      this.drain.dropped(now);
      return false;
    }
    this.drain.typed(now);
    this.typedAt = now;
    if (this.strayInput.holdsBack(now)) return false;
    if (this.earlyEnter !== "none") this.wipe();
    this.typed += text;
    return true;
  }

  erase(what: Erasure): void {
    this.typed = this.typed.replace(ERASED_BY[what], "");
    this.earlyEnter = "none";
  }

  enter(now: number): Step | undefined {
    if (this.shownAt === undefined) {
      if (now < this.dropsUntil) this.drain.dropped(now);
      return undefined;
    }
    if (this.strayInput.holdsBack(now)) return { type: "new_request" };
    const warningUnread = this.newWarning.holdsBack(now);
    if (this.question) return warningUnread ? { type: "needs_enter" } : this.submit(this.question, now);
    if (this.typed !== "") this.earlyEnter = warningUnread ? "outdated" : "kept";
    return undefined;
  }

  private submit({ prompt }: Question, now: number): Step | undefined {
    const response = this.typed;
    const action = prompt && response === "" ? this.emptyEnter(prompt, now) : "send";
    if (action === "ignore") return undefined;
    this.wipe();
    if (Buffer.byteLength(response) > MAX_ANSWER_BYTES) return { type: "too_long" };
    this.drain.answered();
    this.question = undefined;
    if (!prompt) return { type: /^y(es)?$/i.test(response) ? "confirm" : "refuse" };
    if (action === "restartReader") return { type: "restart_reader" };
    return { type: "answer", promptId: prompt.id, response };
  }

  private emptyEnter(prompt: Prompt, now: number): ReturnType<typeof emptyEnterAt> {
    return this.newPrompt.holdsBack(now) || now < this.afterReturn.until ? "ignore" : emptyEnterAt(prompt);
  }
}
