// Tells a frozen dialog from an idle one. The dialog sends a heartbeat each second while it has a request or a
// window, and says when it has neither. Nothing runs here while it is idle.

/** A dialog that is silent for this long is frozen. */
export const SILENCE_MS = 5000;
/** By the time that the agent marks a frontend as frozen, about this much of the silence has passed. */
const ALREADY_SILENT_MS = 2500;
const TICK_MS = 250;

export class Watchdog {
  /** Whether the dialog last said that it has a request or a window, and so may hold the keyboard. */
  busy = false;
  private silentMs = 0;
  private ticker: NodeJS.Timeout | undefined;

  constructor(
    private readonly limitMs: () => number,
    private readonly froze: () => void,
  ) {}

  heard(busy: boolean): void {
    this.busy = busy;
    this.stop();
    if (busy) this.countFrom(0);
  }

  /** The dialog has been sent a request, and has not answered it. */
  suspect(): void {
    if (!this.ticker) this.countFrom(ALREADY_SILENT_MS);
  }

  stop(): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
  }

  /**
   * The silence is counted in ticks and not read from a clock. A suspend, or a stall of the agent itself, then
   * counts as a single tick, however long it lasts.
   */
  private countFrom(silentMs: number): void {
    this.silentMs = silentMs;
    this.ticker = setInterval(() => {
      this.silentMs += TICK_MS;
      if (this.silentMs < this.limitMs()) return;
      this.stop();
      this.froze();
    }, TICK_MS);
  }
}
