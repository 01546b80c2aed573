// One process of the bundled dialog, from its launch until it has exited. No I/O: launch.ts does that.
import { Watchdog } from "./watchdog.ts";

/** A dialog that has been hung up on gets this long to exit. Nobody types for longer without a pause. */
const RELEASED_MS = 60_000;
/** When the agent stops, a dialog that does not show life within this time is killed. It beats once a second. */
const FAREWELL_MS = 1500;

export interface DialogEvents {
  heartbeat(busy: boolean): void;
  /** Called once, unless the dialog has been killed or left behind. */
  exited(reason: string): void;
}

export interface DialogProcess {
  kill(): void;
  /** Lets the agent exit while this process still runs. */
  leaveBehind(): void;
}

export class SupervisedDialog {
  frozen = false;
  ended = false;
  private readonly process: DialogProcess;
  private readonly watchdog: Watchdog;
  private killTimer: NodeJS.Timeout | undefined;
  private farewell: (() => void) | undefined;

  constructor(
    launch: (events: DialogEvents) => DialogProcess,
    silenceMs: () => number,
    listener: { froze(): void; exited(reason: string): void },
  ) {
    this.watchdog = new Watchdog(silenceMs, () => {
      this.frozen = true;
      listener.froze();
    });
    this.process = launch({
      heartbeat: (busy) => {
        if (this.ended) return;
        this.watchdog.heard(busy);
        if (busy && this.farewell) this.leaveBehind();
      },
      exited: (reason) => {
        this.finish();
        listener.exited(reason);
      },
    });
  }

  get mayHoldKeyboard(): boolean {
    return !this.ended && this.watchdog.busy;
  }

  /** The dialog has been sent a request, and has not answered it. */
  suspect(): void {
    this.watchdog.suspect();
  }

  kill(): void {
    if (this.ended) return;
    this.process.kill();
    this.finish();
  }

  killLater(ms = RELEASED_MS): void {
    clearTimeout(this.killTimer);
    this.killTimer = setTimeout(() => this.kill(), ms);
  }

  /** The agent is stopping. A dialog that the user may be typing into outlives it, but only if it is not frozen. */
  takeLeave(done: () => void): void {
    if (!this.mayHoldKeyboard || this.frozen) {
      this.kill();
      done();
      return;
    }
    this.farewell = done;
    this.killLater(FAREWELL_MS);
  }

  private leaveBehind(): void {
    this.process.leaveBehind();
    this.finish();
  }

  private finish(): void {
    this.ended = true;
    this.watchdog.stop();
    clearTimeout(this.killTimer);
    this.farewell?.();
    this.farewell = undefined;
  }
}
