// Whether the dialog may claim the keyboard back after it has lost it. A launcher that the user has opened must keep
// the keyboard, but no client is told who took it, so this goes by timing and by the hints that compositors give.
import { LONG_AGO, type Clock } from "./clock.ts";
import type { Hint } from "./types.ts";

/** Nobody opens a launcher this soon after typing a character, so whatever took the keyboard came up by itself. */
const MID_WORD_MS = 400;
/** A layer that opens this close to the loss of the keyboard is the one that took it. */
const SAME_MOMENT_MS = 1000;
/** Nothing announces an unlock, and a claim behind Hyprland's lock is harmless, so it is repeated this often. */
const LOCKED_RETRY_MS = 1000;
/** Claims without an act of the user's in between. Two dialogs must not take the keyboard from each other for ever. */
const MAX_CLAIMS = 3;
const REMEMBERED_LAYERS = 8;

export class FocusReclaim {
  /** Whether the keyboard was taken in the middle of a word, and has not come back since. */
  takenMidWord = false;
  /** Whether the layer that took the keyboard has closed, and no claim has followed yet. */
  launcherClosed = false;
  private claimDue = false;
  private claimsLeft = MAX_CLAIMS;
  private typedAt = LONG_AGO;
  private lostAt = LONG_AGO;
  private lockSeenAt: number | undefined;
  private openedLayers: { name: string; at: number }[] = [];
  /** When an ordinary window was given the keyboard, for as long as it has it. */
  private windowActivatedAt: number | undefined;

  constructor(private readonly clock: Clock) {}

  /** A keystroke that is no character may begin the shortcut that opens a launcher, so it ends the word. */
  userActed(typedCharacter: boolean): void {
    this.typedAt = typedCharacter ? this.clock.now : LONG_AGO;
    this.claimsLeft = MAX_CLAIMS;
  }

  gained(): void {
    this.takenMidWord = false;
    this.launcherClosed = false;
    this.claimDue = false;
    this.lostAt = LONG_AGO;
    this.lockSeenAt = undefined;
    this.windowActivatedAt = undefined;
    this.openedLayers = [];
  }

  lost(): void {
    const { now } = this.clock;
    this.lostAt = now;
    // A window that was activated well before the loss is not what took the keyboard.
    if (now - (this.windowActivatedAt ?? LONG_AGO) > MID_WORD_MS) this.windowActivatedAt = undefined;
    this.takenMidWord = now - this.typedAt < MID_WORD_MS;
    this.claimDue = this.takenMidWord;
    this.typedAt = LONG_AGO;
  }

  hear(hint: Hint): void {
    const { now } = this.clock;
    switch (hint.of) {
      case "window":
        this.windowActivatedAt = hint.active ? now : undefined;
        return;
      case "lock":
        this.lockSeenAt ??= now;
        return;
      case "click":
        this.userActed(false);
        this.claimDue = true;
        return;
      case "layer":
        if (hint.open)
          this.openedLayers = [...this.openedLayers, { name: hint.name, at: now }].slice(-REMEMBERED_LAYERS);
        else if (this.tookKeyboard(hint.name)) this.launcherClosed = true;
        return;
    }
  }

  /** Returns whether to claim the keyboard now. Each reason to do so is used up by this call. */
  takeClaim(): boolean {
    if (this.lockSeenAt !== undefined && !this.clock.before(this.lockSeenAt + LOCKED_RETRY_MS)) {
      this.lockSeenAt = undefined;
      return true;
    }
    // If an ordinary window has the keyboard then no launcher has, and it is getting keystrokes meant for the dialog.
    const windowHasKeyboard = this.windowActivatedAt !== undefined;
    const hasReason = this.claimDue || this.launcherClosed || windowHasKeyboard;
    if (!hasReason || this.claimsLeft === 0) return false;
    this.launcherClosed = false;
    this.claimDue = false;
    this.windowActivatedAt = undefined;
    this.claimsLeft--;
    return true;
  }

  private tookKeyboard(layer: string): boolean {
    return this.openedLayers.some(
      ({ name, at }) => name === layer && Math.abs(at - this.lostAt) < SAME_MOMENT_MS,
    );
  }
}
