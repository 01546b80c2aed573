// How the text in the field came to be there. It knows the text's length and its rhythm, and never the text.
import { LONG_AGO, type Clock } from "./clock.ts";

/** A longer gap is a pause, and no part of the rhythm. */
const MAX_GAP_MS = 400;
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
    const gaps = this.gaps.slice().sort((one, other) => one - other);
    return this.holed || this.lead < MARGIN * (gaps[Math.floor(gaps.length * 0.75)] ?? USUAL_GAP_MS);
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
  edited(length: number): boolean {
    const replaced = this.selected && length <= 1;
    const begins = this.length === 0 || replaced;
    const pasted = length > this.length + 1;
    if (length === 0 || replaced) this.startOver();
    if (pasted && begins) this.keyboardAt = undefined;
    else this.holed ||= this.brokenOff;
    this.keyCame(begins);
    this.brokenOff = this.selected = false;
    this.length = length;
    this.editedAt = this.clock.now;
    return begins && length > 0;
  }

  entered(): void {
    this.keyCame(false);
  }

  /** It was not sent. Someone who types straight on has not looked, so what follows is a fragment too. */
  select(heldAsFragment: boolean): void {
    this.selected = true;
    if (heldAsFragment) this.keyboardAt = this.clock.now;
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

  private keyCame(first: boolean): void {
    const { now } = this.clock;
    if (!first && now - this.editedAt < MAX_GAP_MS)
      this.gaps = [...this.gaps.slice(-63), now - this.editedAt];
    this.lead = Math.min(this.lead, now - (this.keyboardAt ?? LONG_AGO));
    this.keyboardAt = undefined;
  }
}
