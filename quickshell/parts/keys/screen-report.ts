// Observes the window while the agent's `presence_challenge` is open. It is the agent that judges what that means.
import type { Clock } from "./clock.ts";
import type { Effect } from "./types.ts";

/** The frames just before the challenge show whether the monitor was off when PAM succeeded, even if it has woken since. */
const EARLIER_FRAMES = 2;

interface Challenge {
  id: number;
  focusedThroughout: boolean;
  litThroughout: boolean;
}

export class ScreenReport {
  private askedAt: number | undefined;
  /** How long each frame was awaited: the last few, and all that have come since an open challenge. */
  private waits: number[] = [];
  private challenge: Challenge | undefined;

  constructor(private readonly clock: Clock) {}

  get isChallenged(): boolean {
    return this.challenge !== undefined;
  }

  frameAskedFor(): void {
    this.askedAt = this.clock.now;
  }

  frameCame(): void {
    if (this.askedAt === undefined) return;
    this.waits.push(Math.round(this.clock.now - this.askedAt));
    this.askedAt = undefined;
    if (!this.challenge) this.waits = this.waits.slice(-EARLIER_FRAMES);
  }

  challenged(id: number): void {
    this.challenge = { id, focusedThroughout: true, litThroughout: true };
  }

  requestEnded(): void {
    this.challenge = undefined;
  }

  /** `focused` is whether the window has the keyboard now, and `lit` whether its frames come at the usual rate. */
  observe(focused: boolean, lit: boolean): void {
    if (!this.challenge) return;
    if (!focused) this.challenge.focusedThroughout = false;
    if (!lit) this.challenge.litThroughout = false;
  }

  /** The reply to the open challenge, if there is one. Call it when a whole run of frames has come. */
  reply(): Effect | undefined {
    const { challenge, waits } = this;
    if (!challenge) return undefined;
    this.challenge = undefined;
    this.waits = waits.slice(-EARLIER_FRAMES);
    return {
      type: "prove",
      id: challenge.id,
      // Only an agent of 3.0.0 or before reads this.
      drawn: challenge.focusedThroughout && challenge.litThroughout,
      observed: { focused: challenge.focusedThroughout, frame_waits_ms: waits },
    };
  }
}
