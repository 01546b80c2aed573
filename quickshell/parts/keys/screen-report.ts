// Observes the window while the agent's `presence_challenge` is open. It is the agent that judges what that means.
import type { Clock } from "./clock.ts";
import type { Effect } from "./types.ts";

/** The frames of this time before the challenge show whether the monitor was off at the touch, even if it has woken since. */
const EARLIER_MS = 500;
/** It takes two slow frames to show a slow screen, and Qt may have drawn three since that nobody saw. */
const OLDER_FRAMES = 5;

interface Challenge {
  id: number;
  focusedThroughout: boolean;
  litThroughout: boolean;
}

export class ScreenReport {
  private askedAt: number | undefined;
  /** When each of the latest frames came, and how long it was awaited. */
  private frames: { at: number; wait: number }[] = [];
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
    const { now } = this.clock;
    this.frames.push({ at: now, wait: Math.round(now - this.askedAt) });
    this.askedAt = undefined;
    if (!this.challenge) this.forgetOldFrames();
  }

  challenged(id: number): void {
    this.forgetOldFrames();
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
    const { challenge } = this;
    if (!challenge) return undefined;
    this.challenge = undefined;
    return {
      type: "prove",
      id: challenge.id,
      // Only an agent of 3.0.0 or before reads this.
      drawn: challenge.focusedThroughout && challenge.litThroughout,
      observed: { focused: challenge.focusedThroughout, frame_waits_ms: this.frames.map(({ wait }) => wait) },
    };
  }

  private forgetOldFrames(): void {
    const recent = this.frames.filter(({ at }) => this.clock.now - at < EARLIER_MS);
    this.frames = this.frames.slice(-recent.length - OLDER_FRAMES);
  }
}
