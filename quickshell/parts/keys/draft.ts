// How the text in the field came to be there. It knows its length, its rhythm and whether it has a space, and never the text.
import { LONG_AGO, type Clock } from "./clock.ts";

/** A longer gap is a pause, and no part of the rhythm. */
const MAX_GAP_MS = 700;
/** Someone who types more slowly than this has time to see the card. */
const MAX_KEY_GAP_MS = 400;
const WORD_GAP_MS = 300;
/** A key that changed no text says nothing of a text that begins this much later. */
const STRAY_MS = 1500;
const READ_MS = 800;
const USUAL_GAP_MS = 120;
/** The gap that the keyboard came in may have been one of the typist's longer ones. */
const MARGIN = 1.4;
/** sway takes the focus and gives it back whenever a window opens. No key fits in between. */
const FLICKER_MS = 25;
const FRAME_MS = 25;

export class Draft {
  length = 0;
  editedAt = LONG_AGO;
  /** Begun before the user can have read this request: in the dark, or as it took another's place. */
  blind = false;
  private spaced = false;
  private keyAt = LONG_AGO;
  private unreadUntil = LONG_AGO;
  private gaps: number[] = [];
  /** When the keyboard came, until a key has followed. */
  private keyboardAt: number | undefined;
  /** The shortest time from the keyboard's coming to a key. */
  private lead = Infinity;
  private leftAt: number | undefined;
  /** Keys may have gone elsewhere, and then whether more were typed here. */
  private brokenOff = false;
  private holed = false;
  /** The text is selected, so the next key replaces it. */
  private selected = false;

  constructor(private readonly clock: Clock) {}

  /** Whether it began in the middle of something that was typed elsewhere, or lacks keys that went elsewhere. */
  get mayBeFragment(): boolean {
    const gaps = this.gaps.filter((gap) => gap < MAX_KEY_GAP_MS).sort((one, other) => one - other);
    const betweenKeys = MARGIN * (gaps[Math.floor(gaps.length * 0.75)] ?? USUAL_GAP_MS);
    // The keyboard may also have come between two words.
    const betweenWords = this.spaced ? Math.max(WORD_GAP_MS, ...this.gaps) : 0;
    return this.holed || this.lead < Math.max(betweenKeys, betweenWords);
  }

  keyboardCame(claimed: boolean): void {
    const { now } = this.clock;
    if (this.leftAt !== undefined && now - this.leftAt < FLICKER_MS) this.brokenOff = false;
    else if (claimed) this.keyboardAt = now;
    this.leftAt = undefined;
  }

  /** Keys have no time of their own. A gap between the frames of a run is one in which they may have waited. */
  passedInRun(ms: number): void {
    if (this.keyboardAt !== undefined) this.keyboardAt += Math.max(0, ms - FRAME_MS);
  }

  keyboardLeft(deliberate: boolean): void {
    this.leftAt = this.clock.now;
    if (this.length > 0) this.brokenOff = !deliberate;
  }

  /** The first part was typed into a frontend that has gone. */
  interrupt(): void {
    this.brokenOff = true;
  }

  /** Returns whether this edit begins a new text. */
  edited(length: number, spaced: boolean): boolean {
    const { now } = this.clock;
    const replaced = this.selected && (length <= 1 || Math.abs(length - this.length) !== 1);
    const begins = this.length === 0 || replaced;
    const pasted = begins && length > 1;
    // The keys before this text were another's, or came long before it.
    if (length === 0 || replaced || pasted) this.startOver();
    else if (begins && now - this.keyAt > STRAY_MS) this.lead = Infinity;
    if (length === 0 || pasted) this.keyboardAt = undefined;
    this.holed ||= this.brokenOff || (replaced && !pasted && length > 0 && now < this.unreadUntil);
    this.keyCame();
    this.brokenOff = this.selected = false;
    this.length = length;
    this.spaced = spaced;
    this.editedAt = now;
    return begins && length > 0;
  }

  /** Any key, also one that changes no text. */
  keyCame(): void {
    const { now } = this.clock;
    if (this.length > 0 && now - this.keyAt < MAX_GAP_MS)
      this.gaps = [...this.gaps.slice(-63), now - this.keyAt];
    this.lead = Math.min(this.lead, now - (this.keyboardAt ?? LONG_AGO));
    this.keyboardAt = undefined;
    this.keyAt = now;
  }

  /** It was not sent. Someone who types on before they can have read why has not looked, so that is a fragment too. */
  select(heldAsFragment: boolean): void {
    this.selected = true;
    this.unreadUntil = heldAsFragment ? this.clock.now + READ_MS : LONG_AGO;
  }

  clear(): void {
    if (this.length > 0) this.startOver();
    this.length = 0;
  }

  private startOver(): void {
    this.gaps = [];
    this.lead = Infinity;
    this.blind = this.holed = this.brokenOff = this.selected = false;
  }
}
