// Whether an Enter or a click may send anything. In doubt it waits for proof that the card is drawn, or asks for another.
import { emptyEnterAt, Guard, MID_ANSWER_MS, takesEarlyEnter } from "../../../src/base/typing/policy.ts";
import { LONG_AGO, type Clock } from "./clock.ts";
import type { Draft } from "./draft.ts";
import type { Frames } from "./frames.ts";
import type { Questions } from "./questions.ts";
import type { KeyboardGrab } from "./keyboard-grab.ts";
import type { OverlayCheck } from "./overlay-check.ts";
import type { Gate, Notice, Press } from "./types.ts";

/** An Enter this soon after one that was held back is a double press, and no reply to the notice. */
const DOUBLE_PRESS_MS = 400;
/** How long the card waits for the second Enter that it has asked for. A later one may be waking the screen again. */
const SECOND_ENTER_MS = 15_000;

/** What a press sends: the text in the field, an empty answer or an Allow, or the order to restart the reader. */
export type Submission = "text" | "blank" | "restart";

/** An Enter or a click that waits for frames, or for its prompt. */
interface PendingPress {
  submission: Submission;
  /** The question that was open at the press. Only text may go on to a later one. */
  question: string;
  /** No typing led up to the press, so it may have been meant only to wake the screen. */
  withoutTyping: boolean;
  /** It is a click or a second Enter, which shows that the user can see the card. */
  deliberate: boolean;
  /** It came before the prompt that it would answer. */
  early: boolean;
}

export interface EnterListener {
  send(submission: Submission): void;
  /** The text stays in the field, and the next keystroke should replace it. */
  select(): void;
  wipe(): void;
}

export class Enter {
  notice: Notice = "";
  /** Whether this request has been on a screen that is on, with the keyboard. */
  requestSeen = false;
  private pending: PendingPress | undefined;
  /** An unexpected question that has not been drawn yet. Its guard begins when it is. */
  private unexpectedQuestion: string | undefined;
  /** Holds back every press after the question has changed or a warning has appeared. */
  private readonly afterChange = new Guard();
  /** Holds back an Enter with no typing before it, after the card has come back into sight. */
  private readonly afterReturn = new Guard();
  private doublePressUntil = LONG_AGO;
  private secondEnterUntil = LONG_AGO;

  constructor(
    private readonly clock: Clock,
    private readonly frames: Frames,
    private readonly grab: KeyboardGrab,
    private readonly overlays: OverlayCheck,
    private readonly questions: Questions,
    private readonly draft: Draft,
    private readonly listener: EnterListener,
  ) {}

  get guarded(): boolean {
    return this.guarding || this.clock.before(this.afterReturn.until);
  }

  get gate(): Exclude<Gate, "Draining"> {
    const { grab, questions } = this;
    if (!grab.focused) return "Unseen";
    if (this.guarding) return "Guarded";
    if (!questions.asking) return questions.drawnPrompt ? "Stalled" : "Early";
    return this.frames.proven && grab.phase === "holding" ? "Open" : "Stalled";
  }

  guard(): void {
    this.afterChange.start(this.clock.now);
  }

  endGuard(): void {
    this.afterChange.end();
  }

  /** The open question is not the one that the user expects. */
  surprise(): void {
    this.unexpectedQuestion = this.questions.key;
  }

  drawn(): void {
    if (this.unexpectedQuestion === this.questions.key) this.guard();
    this.unexpectedQuestion = undefined;
  }

  /** The card is in sight again. The Enter that closed a lock screen or woke the screen may be pressed twice. */
  cameBack(): void {
    this.afterReturn.start(this.clock.now);
  }

  /** The machine has been suspended, so the next Enter may be meant to wake it, whatever the card had asked for. */
  resumed(): void {
    this.secondEnterUntil = LONG_AGO;
    this.cameBack();
  }

  /** The text or the question has changed, so earlier presses no longer count. */
  startOver(): void {
    this.pending = undefined;
    this.notice = "";
    this.secondEnterUntil = LONG_AGO;
  }

  press(press: Press): void {
    const { clock, draft, frames, questions, gate } = this;
    if (gate === "Unseen" || clock.now < this.doublePressUntil) return;
    if (gate === "Guarded") {
      this.guard();
      return this.askAgain();
    }
    const submission = this.submissionOf(press);
    if (!submission) return;

    const withoutTyping = submission !== "text" || clock.now - draft.editedAt > MID_ANSWER_MS;
    if (withoutTyping && press === "enter" && clock.now < this.afterReturn.until) return;
    if (withoutTyping && frames.stopped) return this.holdUnseen("unseen");

    const deliberate = press !== "enter" || clock.now < this.secondEnterUntil;
    const unseen = !deliberate && (withoutTyping ? !frames.lit : draft.begunUnseen);
    // With a notice on the card, this is the second Enter that the notice asks for.
    const fragment = submission === "text" && this.notice === "" && draft.mayBeFragment(questions.facts);
    if (unseen) return this.holdUnseen(fragment ? "fragment" : "unseen");
    if (fragment) return this.holdFragment();

    // Each typed character has asked for a run of frames already.
    if (withoutTyping || frames.late) frames.prove();
    const early = gate === "Early";
    this.pending = { submission, question: questions.key, withoutTyping, deliberate, early };
    // A click that sends no text was made on the card, so no launcher can have been meant.
    this.overlays.restart(
      this.grab.keepsKeyboardUnderLauncher && (press === "enter" || submission === "text"),
    );
    if (early) this.selectText(false);
  }

  /** Sends, drops or keeps the pending press. */
  settle(): void {
    const { pending, frames, questions, gate } = this;
    if (!pending) return;
    if (this.overlays.found) return this.refuseUnderOverlay();
    // PAM has started over, and a failure at its new prompt may lock the account.
    if (questions.drawnPrompt?.typeAhead && questions.prompt?.typeAhead === false) pending.early = true;
    if (pending.submission !== "text" && pending.question !== questions.key) {
      this.pending = undefined;
      return;
    }
    if (gate === "Early" || gate === "Stalled" || (gate === "Open" && this.overlays.pending)) {
      if (pending.withoutTyping && frames.stopped) this.holdUnseen("unseen");
      return;
    }

    this.pending = undefined;
    const seen = this.requestSeen && !(pending.withoutTyping && frames.dim);
    if (gate !== "Open" || (pending.early && !takesEarlyEnter(questions.prompt))) this.askAgain();
    else if (pending.deliberate || seen) this.listener.send(pending.submission);
    else this.holdUnseen("unseen");
  }

  private get guarding(): boolean {
    return this.unexpectedQuestion === this.questions.key || this.clock.before(this.afterChange.until);
  }

  /** What a press would send, if anything. */
  private submissionOf(press: Press): Submission | undefined {
    const { asking, confirming, prompt } = this.questions;
    const takesText = press !== "start" && !confirming && !prompt?.onlyStarts;
    if (takesText && this.draft.length > 0) return "text";
    if (!asking) return undefined;
    if (!prompt) return "blank";
    // A restart that counts as a failed login takes a click on the line that says so.
    if (prompt.reader === "counted" && press === "start") return "restart";
    const action = emptyEnterAt(prompt);
    if (action === "ignore") return undefined;
    return action === "restartReader" ? "restart" : "blank";
  }

  /** Says that the text in the field was not sent and needs a new Enter. */
  private askAgain(): void {
    if (this.draft.length === 0 || this.questions.confirming || this.notice !== "") return;
    this.holdBack(this.draft.mayBeFragment(this.questions.facts) ? "fragment" : "enterAgain");
  }

  /** The text was meant for a launcher. If it stayed, a password would be typed onto its end. */
  private refuseUnderOverlay(): void {
    this.listener.wipe();
    this.notice = "overlaid";
  }

  private holdFragment(): void {
    this.holdBack("fragment");
    this.doublePressUntil = this.clock.now + DOUBLE_PRESS_MS;
  }

  /** The user may not have seen the card. A second Enter counts once they have had the time to look at it. */
  private holdUnseen(notice: Notice): void {
    this.holdBack(notice);
    this.secondEnterUntil = this.clock.now + SECOND_ENTER_MS;
    this.guard();
  }

  private holdBack(notice: Notice): void {
    this.pending = undefined;
    this.notice = notice;
    if (this.draft.length > 0) this.selectText(notice === "fragment");
  }

  private selectText(asFragment: boolean): void {
    this.draft.select(asFragment);
    this.listener.select();
  }
}
