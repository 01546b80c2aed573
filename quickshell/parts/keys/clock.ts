/** A step that comes this much later than it was due means that the process was not running. */
const STALL_MS = 500;

/**
 * The time of the dialog's state machines. It leaves out this process's own stalls, or a busy shell would look like a
 * compositor that has stopped drawing.
 */
export class Clock {
  now = 0;
  /** Whether the machine has resumed from a suspend since the last step. Setting the time of day forward looks the same. */
  resumed = false;
  /** The first moment at which a comparison of the last step would come out otherwise. */
  private due = Infinity;
  private last: { time: number; timeOfDay: number } | undefined;

  /**
   * Begins a step, and returns whether the process has stalled or been suspended since the last. `time` is monotonic,
   * and measures every wait. QML has no such clock that counts a suspend, so `timeOfDay` serves to notice one.
   */
  advance(time: number, timeOfDay = time): boolean {
    const last = this.last ?? { time, timeOfDay };
    const elapsed = Math.max(0, time - last.time);
    const stalled = this.now + elapsed > this.due + STALL_MS;
    this.resumed = timeOfDay - last.timeOfDay > elapsed + STALL_MS;
    this.now = stalled ? this.due : this.now + elapsed;
    this.last = { time, timeOfDay };
    this.due = Infinity;
    return stalled || this.resumed;
  }

  /** Whether the moment is still to come. If so, there will be a step at that moment. */
  before(moment: number): boolean {
    if (this.now >= moment) return false;
    this.due = Math.min(this.due, moment);
    return true;
  }

  /** Milliseconds until the next step, or -1 where none is needed. */
  get wakeIn(): number {
    return this.due === Infinity ? -1 : Math.ceil(this.due - this.now);
  }
}

/** The time of something that has not happened. */
export const LONG_AGO = -Infinity;
