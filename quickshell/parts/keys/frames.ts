// Whether the compositor draws the window, and how briskly. A frame is asked for, and its wait is the evidence.
import type { Clock } from "./clock.ts";

/** A window that nobody draws still gets two or three frames. */
const RUN = 4;
/** Any new window is exposed when it gets its size, and on sway again when it is mapped. */
const OWN_EXPOSURES = 2;
/** After 100 ms with no word from the compositor, Qt exposes the window only when the compositor draws it. */
const UNASKED_MS = 90;
/** A screen that is on answers sooner. niri gives one that is off a frame a second. */
const BRISK_MS = 250;
const OVERDUE_MS = 1000;
const DIM_OVERDUE_MS = 2500;
const REST_MS = 500;
const MAX_PACE_MS = 10_000;

export class Frames {
  /** Whether the last run came slowly: the screen is off, or the machine is slow. */
  dim = false;
  /** Whether this window has had a frame. The first one's wait is that of its making. */
  begun = false;
  /** How many more frames the open run needs, and how many of its latest came briskly. */
  private owed = 0;
  private brisk = 0;
  /** Slow frames since the last run ended. One is a stall, and two are a slow screen. */
  private slow = 0;
  private askedAt: number | undefined;
  private cameAt = 0;
  private lastWait = 0;
  private pace = 0;
  private exposures = 0;

  constructor(
    private readonly clock: Clock,
    private readonly nudge: () => void,
  ) {}

  /** Whether a whole run has come since the last doubt. */
  get proven(): boolean {
    return this.owed === 0;
  }

  /** Whether the next frame may end the run. */
  get onLastFrame(): boolean {
    return this.owed <= 1;
  }

  /**
   * Whether the frame that is being drawn may count already, as the last of a brisk run. With fewer exposures than
   * frames, one frame was the compositor's own doing. With none, exposures are not being told.
   */
  get lacksOne(): boolean {
    const vouchedFor = this.exposures > 0 && this.exposures <= OWN_EXPOSURES;
    return vouchedFor && this.owed === 1 && this.brisk >= RUN - 1 && !this.late;
  }

  /** Whether a frame is taking longer than a screen that is on would. */
  get late(): boolean {
    return this.waited(BRISK_MS);
  }

  /** Whether frames have stopped, even by the measure of a slow machine. */
  get stopped(): boolean {
    return this.waited(Math.max(this.dim ? DIM_OVERDUE_MS : OVERDUE_MS, 3 * this.pace));
  }

  /** Whether the screen is on, as far as its frames so far tell. */
  get lit(): boolean {
    return !this.dim && this.slow < 2 && !this.stopped;
  }

  /** Whether there is any sign that it is not. */
  get faltering(): boolean {
    return this.dim || this.slow > 0 || this.late;
  }

  /** Whether the frame has been awaited this long since `from`, or longer on a slow machine. */
  silentFor(ms: number, from = -Infinity): boolean {
    return this.waited(Math.max(ms, 4 * this.pace), from);
  }

  /** For a new window. */
  startOver(): void {
    this.dim = this.begun = false;
    this.slow = this.lastWait = this.exposures = 0;
    this.askedAt = undefined;
    this.prove();
  }

  /** Begins a run, or begins it again. */
  prove(): void {
    this.owed = RUN;
    this.brisk = 0;
    this.ask();
  }

  /** Returns whether this frame ends a run. */
  came(): boolean {
    if (this.askedAt === undefined) return false;
    const wait = this.begun ? this.clock.now - this.askedAt : 0;
    const isSlow = wait > BRISK_MS;
    this.begun = true;
    this.askedAt = undefined;
    this.cameAt = this.clock.now;
    this.pace = Math.min(wait, this.lastWait, MAX_PACE_MS);
    this.lastWait = wait;
    if (this.proven && isSlow === this.dim) return false;
    if (isSlow) this.slow++;
    if (this.proven) {
      this.prove();
      return false;
    }

    this.brisk = isSlow ? 0 : this.brisk + 1;
    const steady = this.brisk >= RUN - 1;
    if (this.owed > 1 || !(steady || this.slow >= 2)) {
      this.owed = Math.max(1, this.owed - 1);
      this.ask();
      return false;
    }
    this.owed = this.slow = 0;
    this.dim = !steady;
    return true;
  }

  /** Each change of the layers exposes a new window, even behind a lock. Such a frame is taken out of the run. */
  exposed(): void {
    const further = ++this.exposures - OWN_EXPOSURES;
    const soon = Math.max(this.lastWait, this.clock.now - this.cameAt) < UNASKED_MS;
    // The first goes whenever it comes, since a busy Qt is late to stop.
    if (further === 1 || (further > 1 && soon)) this.owed = Math.min(RUN, this.owed + 1);
  }

  /** Asks for a frame now and then, by which it learns that they have stopped. */
  keepWatch(): void {
    if (this.askedAt === undefined && !this.clock.before(this.cameAt + REST_MS)) this.ask();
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
