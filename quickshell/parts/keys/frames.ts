// Whether the compositor draws the window, and how quickly. Qt draws a frame only when the compositor has shown the last
// one, so the dialog asks for frames and times them. Several frames in a row, called a run, prove that it is on screen.
import type { Clock } from "./clock.ts";

/** The frames in a run. Qt draws two or three even for a window that the compositor does not show. */
const RUN_LENGTH = 4;
/** An exposure makes Qt draw unasked. A new window has one when it gets its size, and on sway another when it is mapped. */
const OWN_EXPOSURES = 2;
/** After 100 ms with no frame callback, Qt exposes the window only when the compositor draws it, so a later exposure is real. */
const UNASKED_EXPOSURE_MS = 90;
/** A screen that is on gives a frame sooner than this. niri gives a screen that is off one frame a second. */
const QUICK_MS = 250;
/** Frames have stopped when one takes this long, or the second time on a screen that is known to be slow. */
const OVERDUE_MS = 1000;
const DIM_OVERDUE_MS = 2500;
/** The pause between the single frames that check whether the window is still drawn. */
const WATCH_INTERVAL_MS = 500;
const MAX_USUAL_WAIT_MS = 10_000;

export class Frames {
  /** Whether the last run came slowly: the screen is off, or the machine is slow. */
  dim = false;
  /** Whether this window has had a frame. The first one is not timed, since its wait includes making the window. */
  begun = false;
  /** How many more frames the current run needs. */
  private framesNeeded = 0;
  /** How many of the run's latest frames came quickly. */
  private quickFrames = 0;
  /** Slow frames since the last run ended. One may be a stall, and two mean a slow screen. */
  private slowFrames = 0;
  private askedAt: number | undefined;
  private cameAt = 0;
  private lastWait = 0;
  /** The shorter of the last two waits. Time limits are stretched by it on a slow machine. */
  private usualWait = 0;
  private exposures = 0;

  constructor(
    private readonly clock: Clock,
    private readonly nudge: () => void,
  ) {}

  /** Whether a whole run has come since the last call of `prove`. */
  get proven(): boolean {
    return this.framesNeeded === 0;
  }

  /** Whether the next frame may end the run. */
  get onLastFrame(): boolean {
    return this.framesNeeded <= 1;
  }

  /**
   * Whether the frame that is being drawn may count already, as the last of a quick run. With fewer exposures than
   * frames, at least one frame was the compositor's doing. With none at all, Quickshell is not reporting exposures.
   */
  get lacksOne(): boolean {
    const compositorDrewOne = this.exposures > 0 && this.exposures <= OWN_EXPOSURES;
    return compositorDrewOne && this.framesNeeded === 1 && this.quickFrames >= RUN_LENGTH - 1 && !this.late;
  }

  /** Whether a frame is taking longer than a screen that is on would. */
  get late(): boolean {
    return this.waited(QUICK_MS);
  }

  /** Whether frames have stopped, even by the measure of a slow machine. */
  get stopped(): boolean {
    return this.waited(Math.max(this.dim ? DIM_OVERDUE_MS : OVERDUE_MS, 3 * this.usualWait));
  }

  /** Whether the screen is on, as far as its frames so far tell. */
  get lit(): boolean {
    return !this.dim && this.slowFrames < 2 && !this.stopped;
  }

  /** Whether there is any sign that the screen is off. */
  get faltering(): boolean {
    return this.dim || this.slowFrames > 0 || this.late;
  }

  /** Whether a frame has been awaited for `ms`, counted from `from` at the earliest. A slow machine is given longer. */
  silentFor(ms: number, from = -Infinity): boolean {
    return this.waited(Math.max(ms, 4 * this.usualWait), from);
  }

  /** Forgets what is known, for a new window. */
  startOver(): void {
    this.dim = false;
    this.begun = false;
    this.slowFrames = 0;
    this.lastWait = 0;
    this.exposures = 0;
    this.askedAt = undefined;
    this.prove();
  }

  /** Begins a run, or begins it again. */
  prove(): void {
    this.framesNeeded = RUN_LENGTH;
    this.quickFrames = 0;
    this.ask();
  }

  /** Returns whether this frame ends a run. */
  came(): boolean {
    if (this.askedAt === undefined) return false;
    const wait = this.begun ? this.clock.now - this.askedAt : 0;
    const isSlow = wait > QUICK_MS;
    this.begun = true;
    this.askedAt = undefined;
    this.cameAt = this.clock.now;
    this.usualWait = Math.min(wait, this.lastWait, MAX_USUAL_WAIT_MS);
    this.lastWait = wait;
    // Between runs, a frame that does not match the known speed of the screen begins a new run.
    if (this.proven && isSlow === this.dim) return false;
    if (isSlow) this.slowFrames++;
    if (this.proven) {
      this.prove();
      return false;
    }

    this.quickFrames = isSlow ? 0 : this.quickFrames + 1;
    const steady = this.quickFrames >= RUN_LENGTH - 1;
    // A run goes on until it has shown the screen to be either quick or slow.
    if (this.framesNeeded > 1 || !(steady || this.slowFrames >= 2)) {
      this.framesNeeded = Math.max(1, this.framesNeeded - 1);
      this.ask();
      return false;
    }
    this.framesNeeded = 0;
    this.slowFrames = 0;
    this.dim = !steady;
    return true;
  }

  /** sway exposes a new window at each change of its layers, even behind a lock, so the frame that this brings does not count. */
  exposed(): void {
    this.exposures++;
    const further = this.exposures - OWN_EXPOSURES;
    const soon = Math.max(this.lastWait, this.clock.now - this.cameAt) < UNASKED_EXPOSURE_MS;
    // The first such frame is discounted however late it comes, since a busy Qt is late to notice that callbacks have stopped.
    if (further === 1 || (further > 1 && soon))
      this.framesNeeded = Math.min(RUN_LENGTH, this.framesNeeded + 1);
  }

  /** Asks for a frame now and then, in order to notice when they stop. */
  keepWatch(): void {
    if (this.askedAt === undefined && !this.clock.before(this.cameAt + WATCH_INTERVAL_MS)) this.ask();
  }

  ask(): void {
    if (this.askedAt !== undefined) return;
    this.askedAt = this.clock.now;
    this.nudge();
  }

  private waited(ms: number, from = -Infinity): boolean {
    return this.begun && this.askedAt !== undefined && !this.clock.before(Math.max(this.askedAt, from) + ms);
  }
}
