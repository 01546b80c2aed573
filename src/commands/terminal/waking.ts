/** While a dialog is still opening, the agent reports the desktop as locked. A lock that short is not announced. */
const SETTLE_MS = 1000;
/** The prompt waits until the typing has stopped for this long, so that it gets no tail of a password begun earlier. */
const QUIET_MS = 500;

export interface WakingEvents {
  /** The desktop is locked, and the user has to press a key. */
  asleep(): void;
  /** The user has pressed a key. What they have typed so far is not an answer. */
  woken(): void;
}

/** While the desktop is locked, the agent asks a terminal only after a keystroke in it. This waits for that keystroke. */
export class Waking {
  private state: "awake" | "settling" | "asleep" = "awake";
  private hadKeystroke = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly events: WakingEvents) {}

  setLocked(locked: boolean): void {
    clearTimeout(this.timer);
    this.state = locked ? "settling" : "awake";
    this.hadKeystroke = false;
    if (locked) this.timer = setTimeout(() => this.settled(), SETTLE_MS);
  }

  /** Returns true if the keystroke serves to wake the terminal, and so must not count as input. */
  takes(keystroke: "enter" | "other"): boolean {
    this.hadKeystroke = true;
    if (this.state !== "asleep") return false;
    clearTimeout(this.timer);
    if (keystroke === "enter") this.wake();
    else this.timer = setTimeout(() => this.wake(), QUIET_MS);
    return true;
  }

  private settled(): void {
    this.state = "asleep";
    if (this.hadKeystroke) this.takes("other");
    else this.events.asleep();
  }

  private wake(): void {
    this.state = "awake";
    this.events.woken();
  }
}
