// Whether the window should give up the keyboard because it may be behind a lock screen. No client is told of a lock,
// so the evidence is that frames stop. They also stop on a dark screen, but only a lock screen moves the focus as well.
// All of this is patient, because keystrokes go to the window behind as soon as the dialog lets go.
import { PAUSE_MS } from "../../../src/base/typing/policy.ts";
import { LONG_AGO, type Clock } from "./clock.ts";
import type { Frames } from "./frames.ts";
import type { KeyKind } from "./types.ts";

/** If the window has lost the focus and gets no frame for this long, a lock screen has come up. */
const AFTER_BLUR_MS = 750;
/** The same just after the window has got the focus. It is longer, since the machine may only be busy. */
const AFTER_FOCUS_MS = 2000;
/** A keystroke wakes a dark screen within this time. If it has not, sway may have given us the keyboard behind its lock. */
const WAKE_UP_MS = 3000;
/** With no frame for this long, the screen counts as dark. */
export const DARK_MS = 6000;

export class LockSuspicion {
  /** The frames stopped after the focus had moved. The keyboard is kept only so that the locker gets no half password. */
  behindLock = false;
  /** How long a wait for a frame would mean a lock screen. It is set from a move of the focus to the next run of frames. */
  private lockedAfterMs: number | undefined;
  /** When a keystroke should have woken the screen. */
  private wakeUpAt: number | undefined;
  /** Whether a character has been typed that no run of frames has followed yet. */
  private typedSinceRun = false;
  private typingUntil = LONG_AGO;

  constructor(
    private readonly clock: Clock,
    private readonly frames: Frames,
  ) {}

  /** Whether letting go now could lose something that the user has typed. */
  get hasKeystrokes(): boolean {
    return this.typedSinceRun || this.wakeUpAt !== undefined || this.clock.before(this.typingUntil);
  }

  blurred(): void {
    this.lockedAfterMs = AFTER_BLUR_MS;
  }

  /** Where a lock screen always keeps the keyboard, getting it shows that there is none, however slow the frames are. */
  focused(lockerKeepsKeyboard: boolean): void {
    if (lockerKeepsKeyboard) this.lockedAfterMs = undefined;
    else this.lockedAfterMs ??= AFTER_FOCUS_MS;
  }

  /** A keystroke does not show that the card is seen, since it may be meant for a lock screen. */
  keystroke(kind: KeyKind): void {
    const { now } = this.clock;
    if (kind === "enter" || this.frames.late) this.wakeUpAt ??= now;
    if (kind === "character") this.typedSinceRun = true;
    this.typingUntil = kind === "enter" ? LONG_AGO : now + PAUSE_MS;
  }

  /** A run of frames has come, or a new window has opened. */
  clear(): void {
    this.behindLock = false;
    this.typedSinceRun = false;
    this.wakeUpAt = undefined;
    this.lockedAfterMs = undefined;
  }

  mustLetGo(hasFocus: boolean): boolean {
    const { frames, lockedAfterMs, wakeUpAt } = this;
    if (!hasFocus) return frames.silentFor(AFTER_BLUR_MS);
    this.behindLock ||= lockedAfterMs !== undefined && frames.silentFor(lockedAfterMs);
    if (this.clock.before(this.typingUntil)) return false;
    if (this.behindLock) return true;
    if (wakeUpAt !== undefined) return frames.silentFor(WAKE_UP_MS, wakeUpAt);
    return this.typedSinceRun && frames.silentFor(DARK_MS);
  }
}
