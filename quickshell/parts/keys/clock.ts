/** A wake-up this late means that the process itself was stopped. */
const STALL_MS = 500;

/** The machines' time. It leaves out this process's own stalls, which must not be held against the compositor. */
export class Clock {
  now = 0;
  /** The first moment at which a comparison of the last step would come out otherwise. */
  private due = Infinity;
  private wall: number | undefined;

  /** Begins a step. Returns whether the process has stalled since the last. */
  advance(wall: number): boolean {
    const then = this.now + Math.max(0, wall - (this.wall ?? wall));
    const stalled = then > this.due + STALL_MS;
    this.now = stalled ? this.due : then;
    this.wall = wall;
    this.due = Infinity;
    return stalled;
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

export const LONG_AGO = -Infinity;
