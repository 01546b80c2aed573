/** A dialog that is coming up is out of sight too, and that is not worth a word. */
const SETTLE_MS = 1000;
/** The question waits for this pause, so that it gets no tail of a password that was typed blind. */
const PAUSE_MS = 500;

export interface WakingEvents {
  /** The desktop is locked, and the user has to press a key. */
  asleep(): void;
  /** They have, and what they typed meanwhile is no answer. */
  woken(): void;
}

/** Waits for the key that the agent wants of a terminal while the desktop is locked. */
export class Waking {
  private state: "awake" | "settling" | "asleep" = "awake";
  private hadKey = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly events: WakingEvents) {}

  setLocked(locked: boolean): void {
    clearTimeout(this.timer);
    this.state = locked ? "settling" : "awake";
    this.hadKey = false;
    if (locked) this.timer = setTimeout(() => this.settled(), SETTLE_MS);
  }

  /** Returns whether the key has served to wake the terminal, and so means nothing else. */
  takes(key: "enter" | "other"): boolean {
    this.hadKey = true;
    if (this.state !== "asleep") return false;
    clearTimeout(this.timer);
    if (key === "enter") this.wake();
    else this.timer = setTimeout(() => this.wake(), PAUSE_MS);
    return true;
  }

  private settled(): void {
    this.state = "asleep";
    if (this.hadKey) this.takes("other");
    else this.events.asleep();
  }

  private wake(): void {
    this.state = "awake";
    this.events.woken();
  }
}
