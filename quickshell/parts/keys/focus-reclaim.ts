// Whether a keyboard that has gone may be claimed back. A launcher must keep it, and no client is told who took it.
import { LONG_AGO, type Clock } from "./clock.ts";
import type { Hint } from "./types.ts";

/** The keyboard went in the middle of a word. Nobody reaches a launcher's keys this soon. */
const MID_WORD_MS = 400;
/** A layer that opens this close to the loss is the one that took it. */
const SAME_MOMENT_MS = 1000;
/** Nothing tells of an unlock, and a claim behind Hyprland's lock is harmless. */
const RETRY_MS = 1000;

export class FocusReclaim {
  /** Whether the keyboard was taken in the middle of a word, and has not been had since. */
  cutIn = false;
  private due = false;
  private typedAt = LONG_AGO;
  private lostAt: number | undefined;
  private lockedAt: number | undefined;
  private layers: { name: string; at: number }[] = [];
  /** When an ordinary window was given the keyboard, for as long as it has it. */
  private windowAt: number | undefined;
  /** Two dialogs must not take the keyboard from each other for ever. */
  private claimsLeft = 3;

  constructor(private readonly clock: Clock) {}

  /** A character, or else a key that may be the start of a shortcut. */
  key(character: boolean): void {
    this.typedAt = character ? this.clock.now : LONG_AGO;
    this.claimsLeft = 3;
  }

  gained(): void {
    this.cutIn = this.due = false;
    this.lostAt = this.lockedAt = this.windowAt = undefined;
    this.layers = [];
  }

  lost(): void {
    this.lostAt = this.clock.now;
    if (this.lostAt - (this.windowAt ?? LONG_AGO) > MID_WORD_MS) this.windowAt = undefined;
    this.cutIn = this.due = this.clock.now - this.typedAt < MID_WORD_MS;
    this.typedAt = LONG_AGO;
  }

  hear(hint: Hint): void {
    const { now } = this.clock;
    if (hint.of === "window") this.windowAt = hint.active ? now : undefined;
    else if (hint.of === "lock") this.lockedAt ??= now;
    else if (hint.of === "click") this.key(false);
    else if (hint.open) this.layers = [...this.layers.slice(-7), { name: hint.name, at: now }];
    if (hint.of === "click" || (hint.of === "layer" && !hint.open && this.tookIt(hint.name))) this.due = true;
  }

  /** Whether to claim it now. Each reason serves once. */
  takeClaim(): boolean {
    if (this.lockedAt !== undefined && !this.clock.before(this.lockedAt + RETRY_MS)) {
      this.lockedAt = undefined;
      return true;
    }
    // An ordinary window can't have the keys of a launcher, so they are keys that were meant for the dialog.
    if ((!this.due && this.windowAt === undefined) || this.claimsLeft === 0) return false;
    this.due = false;
    this.windowAt = undefined;
    this.claimsLeft--;
    return true;
  }

  private tookIt(layer: string): boolean {
    const { lostAt } = this;
    return this.layers.some(
      ({ name, at }) => name === layer && Math.abs(at - (lostAt ?? LONG_AGO)) < SAME_MOMENT_MS,
    );
  }
}
