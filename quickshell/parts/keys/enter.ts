// May an Enter or a click send anything? This is strict: in doubt it waits, or asks for another.
import { LONG_AGO, type Clock } from "./clock.ts";
import type { Draft } from "./draft.ts";
import type { Frames } from "./frames.ts";
import type { Questions } from "./questions.ts";
import type { KeyboardGrab } from "./keyboard-grab.ts";
import { MID_ANSWER_MS } from "./linger.ts";
import type { OverlayCheck } from "./overlay-check.ts";
import type { Gate, Notice, Press } from "./types.ts";

/** Long enough to see that the question has changed. */
const GUARD_MS = 800;
/** An Enter this soon after one that was held back is the same slip. */
const DOUBLED_MS = 400;
/** An Enter that only woke the screen does not vouch for one much later. */
const SECOND_ENTER_MS = 15_000;

export type Deed = "text" | "blank" | "restart";

/** An Enter or a click that waits for frames, or for its prompt. */
interface Held {
  deed: Deed;
  /** The question that it was made at. Only text may go to a later one. */
  question: string;
  /** No typing led up to it, so it may have been meant to wake the screen. */
  lone: boolean;
  /** It is a click or a second Enter, which someone makes who can see the card. */
  knowing: boolean;
  ahead: boolean;
}

export interface EnterListener {
  send(deed: Deed): void;
  /** The text stays, and the next key should replace it. */
  select(): void;
  wipe(): void;
}

export class Enter {
  notice: Notice = "";
  /** Whether this request has been on a screen that is on, with the keyboard. */
  requestSeen = false;
  private held: Held | undefined;
  /** A question whose guard begins when it is drawn. */
  private surprising: string | undefined;
  private guardUntil = LONG_AGO;
  private backUntil = LONG_AGO;
  private doubledUntil = LONG_AGO;
  private warnedUntil = LONG_AGO;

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
    return this.guarding || this.clock.before(this.backUntil);
  }

  get gate(): Exclude<Gate, "Draining"> {
    const { grab, questions } = this;
    if (!grab.focused) return "Unseen";
    if (this.guarding) return "Guarded";
    if (!questions.asking) return questions.drawnPrompt ? "Stalled" : "Early";
    return this.frames.proven && grab.phase === "holding" ? "Open" : "Stalled";
  }

  guard(): void {
    this.guardUntil = this.clock.now + GUARD_MS;
  }

  surprise(): void {
    this.surprising = this.questions.key;
  }

  drawn(): void {
    if (this.surprising === this.questions.key) this.guard();
    this.surprising = undefined;
  }

  /** The Enter that closed a lock screen or woke the screen may come again. */
  cameBack(): void {
    this.backUntil = this.clock.now + GUARD_MS;
  }

  /** The text or the question is another now. */
  startOver(): void {
    this.held = undefined;
    this.notice = "";
    this.warnedUntil = LONG_AGO;
  }

  endGuard(): void {
    this.guardUntil = LONG_AGO;
  }

  press(press: Press): void {
    const { clock, draft, frames, questions, gate } = this;
    const blank =
      press === "start" ||
      draft.length === 0 ||
      questions.confirming ||
      questions.prompt?.onlyStarts === true;
    const lone = blank || clock.now - draft.editedAt > MID_ANSWER_MS;
    if (gate === "Unseen" || clock.now < this.doubledUntil) return;
    if (gate === "Guarded") return this.refuseForNow();
    const deed = blank ? this.blankDeed(press) : "text";
    if (!deed || (lone && press === "enter" && clock.now < this.backUntil)) return;
    if (lone && frames.stopped) return this.holdBack("unseen", true);

    const knowing = press !== "enter" || clock.now < this.warnedUntil;
    const unseen = !knowing && (lone ? !frames.lit : draft.begunUnseen);
    if (!blank && draft.mayBeFragment(questions.facts) && this.notice === "")
      return this.holdBack("fragment", unseen);
    if (unseen) return this.holdBack("unseen", true);
    // Typing has brought its own frames.
    if (lone || frames.late) frames.prove();
    this.held = { deed, question: questions.key, lone, knowing, ahead: gate === "Early" };
    // A click that sends no text was made on the card, so no launcher can have been meant.
    this.overlays.restart(this.grab.keepsKeyboardUnderLauncher && (press === "enter" || !blank));
    if (gate === "Early") this.select(false);
  }

  /** Sends, drops or keeps what is held. */
  settle(): void {
    const { held, frames, questions, gate } = this;
    if (!held) return;
    if (this.overlays.found) return this.refuseUnderOverlay();
    // PAM has started over, and now warns or can't tell what a failure would cost.
    if (questions.drawnPrompt?.typeAhead && questions.prompt?.typeAhead === false) held.ahead = true;
    const stale = held.deed !== "text" && held.question !== questions.key;
    if (gate === "Early" || gate === "Stalled" || (gate === "Open" && this.overlays.pending)) {
      if (stale) this.held = undefined;
      else if (held.lone && frames.stopped) this.holdBack("unseen", true);
      return;
    }
    this.held = undefined;
    if (stale) return;
    if (gate !== "Open" || (held.ahead && !questions.prompt?.typeAhead)) this.askAgain();
    else if (held.knowing || (this.requestSeen && !(held.lone && frames.dim))) this.listener.send(held.deed);
    else this.holdBack("unseen", true);
  }

  private get guarding(): boolean {
    return this.surprising === this.questions.key || this.clock.before(this.guardUntil);
  }

  /** What a press with no text does, if anything. */
  private blankDeed(press: Press): Deed | undefined {
    const { asking, prompt } = this.questions;
    if (!asking) return undefined;
    if (prompt?.reader === "free" || (prompt?.reader === "counted" && press === "start")) return "restart";
    return prompt?.offered || prompt?.emptyFails ? undefined : "blank";
  }

  /** The text was meant for a launcher. If it stayed, a password would be typed onto its end. */
  private refuseUnderOverlay(): void {
    this.listener.wipe();
    this.notice = "overlaid";
  }

  private refuseForNow(): void {
    this.guard();
    this.askAgain();
  }

  private askAgain(): void {
    if (this.draft.length === 0 || this.questions.confirming || this.notice !== "") return;
    this.notice = this.draft.mayBeFragment(this.questions.facts) ? "fragment" : "enterAgain";
    this.select(this.notice === "fragment");
  }

  private holdBack(notice: Notice, unseen: boolean): void {
    this.held = undefined;
    this.notice = notice;
    this.doubledUntil = unseen ? LONG_AGO : this.clock.now + DOUBLED_MS;
    if (this.draft.length > 0) this.select(notice === "fragment");
    if (!unseen) return;
    this.warnedUntil = this.clock.now + SECOND_ENTER_MS;
    this.guard();
  }

  private select(asFragment: boolean): void {
    this.draft.select(asFragment);
    this.listener.select();
  }
}
