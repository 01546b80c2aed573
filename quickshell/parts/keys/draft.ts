// Whether the text in the field may be a fragment: the rest of something that the user was typing elsewhere.
// This class knows the text's length and when it was typed, and never the text.
import { PAUSE_MS } from "../../../src/base/typing/policy.ts";
import { LONG_AGO, type Clock } from "./clock.ts";
import type { Facts } from "./types.ts";

/** Nobody sees a card and starts to type sooner than this. */
const REACTION_MS = 250;
/** Nobody keeps up a keystroke this often, so faster text was pasted or typed by a password manager. */
const FASTEST_KEYSTROKE_MS = 50;
/** The time that it takes to read why an Enter was held back. */
const READ_MS = 800;
/** sway takes the focus and gives it back whenever a window opens. No keystroke fits in between. */
const FLICKER_MS = 25;
/** A longer wait for a frame means that the dialog was busy. */
const FRAME_MS = 25;

export class Draft {
  length = 0;
  editedAt = LONG_AGO;
  /** The text was begun before the user can have read this request: on a dark screen, or as it replaced another. */
  begunUnseen = false;
  private begunAt = LONG_AGO;
  private lastKeystrokeAt = LONG_AGO;
  /** The card is not on screen, so it may cut into a sentence when it next takes the keyboard. */
  private cardIsAway = true;
  /** When the card appeared and took the keyboard. The first keystroke clears it. */
  private appearedAt: number | undefined;
  /** The time from the card's appearance to the first keystroke, if that keystroke led up to this text. */
  private reactionMs = Infinity;
  private keyboardLeftAt = LONG_AGO;
  /** Keystrokes may have gone elsewhere since the last edit. The text is broken only if the user then types on. */
  private interrupted = false;
  /** The text is known to lack its beginning or its middle. */
  private broken = false;
  /** The text is selected, so the next keystroke replaces it. */
  selected = false;
  /** Until then, the user can't have read why the selected text was held back. */
  private noticeUnreadUntil = LONG_AGO;

  constructor(private readonly clock: Clock) {}

  /**
   * Text may be a fragment if it was typed by hand and began too soon to be a reaction to the card, unless the user
   * has just started the command. Where a failure would lock the account, only a real pause rules a fragment out.
   */
  mayBeFragment(request: Facts | null): boolean {
    if (this.broken) return true;
    if (request?.mayLock) return this.reactionMs < PAUSE_MS;
    return this.typedByHand && this.reactionMs < REACTION_MS && !request?.justStarted;
  }

  /** The card has closed, or has let go of the keyboard because it is not drawn. */
  cardLeft(): void {
    this.cardIsAway = true;
  }

  /** `claimed` is false where the keyboard came by itself, as when one is plugged in. */
  keyboardCame(claimed: boolean): void {
    const { now } = this.clock;
    const flickered = now - this.keyboardLeftAt < FLICKER_MS;
    if (flickered) this.interrupted = false;
    if (this.cardIsAway) {
      if (claimed) this.appearedAt = now;
    } else if (!flickered && this.length === 0) {
      // The keyboard has only come back, as from a launcher, so the user knows of the card already.
      this.appearedAt = undefined;
      this.reactionMs = Infinity;
    }
    this.cardIsAway = false;
  }

  keyboardLeft(deliberate: boolean): void {
    this.keyboardLeftAt = this.clock.now;
    if (this.length > 0) this.interrupted = !deliberate;
  }

  /** QML does not tell when a keystroke was made, so the time that it may have waited for a busy dialog is left out. */
  waitedForFrame(ms: number): void {
    if (this.appearedAt !== undefined) this.appearedAt += Math.max(0, ms - FRAME_MS);
  }

  /** The beginning of the answer is lost: it was wiped, or was typed into a frontend that has gone. */
  interrupt(): void {
    this.interrupted = true;
  }

  /** Returns whether this edit begins a new text. */
  edited(length: number): boolean {
    const { now } = this.clock;
    // An edit that adds or removes one character of a longer text shows that the user has undone the selection.
    const replaced = this.selected && (length <= 1 || Math.abs(length - this.length) !== 1);
    const begins = length > 0 && (this.length === 0 || replaced);
    const pasted = begins && length > 1;
    if (length === 0 || replaced || pasted) this.startOver();
    else if (begins && now - this.lastKeystrokeAt > PAUSE_MS) this.reactionMs = Infinity;
    if (length === 0 || pasted) this.appearedAt = undefined;

    // Someone who types over a fragment before they can have read the notice is still not looking at the card.
    const typedOn = begins && replaced && !pasted && now < this.noticeUnreadUntil;
    if (this.interrupted || typedOn) this.broken = true;
    this.keystroke();
    this.interrupted = false;
    this.selected = false;
    this.length = length;
    this.editedAt = now;
    if (begins) this.begunAt = now;
    return begins;
  }

  /** Any keystroke, also one that changes no text. */
  keystroke(): void {
    const { now } = this.clock;
    if (this.appearedAt !== undefined) this.reactionMs = now - this.appearedAt;
    this.appearedAt = undefined;
    this.lastKeystrokeAt = now;
  }

  /** The text was not sent, and is selected so that typing it again replaces it. */
  select(heldAsFragment: boolean): void {
    this.selected = true;
    this.noticeUnreadUntil = heldAsFragment ? this.clock.now + READ_MS : LONG_AGO;
  }

  clear(): void {
    if (this.length > 0) this.startOver();
    this.length = 0;
  }

  private get typedByHand(): boolean {
    return this.editedAt - this.begunAt >= (this.length - 1) * FASTEST_KEYSTROKE_MS;
  }

  private startOver(): void {
    this.reactionMs = Infinity;
    this.begunUnseen = false;
    this.broken = false;
    this.interrupted = false;
    this.selected = false;
  }
}
