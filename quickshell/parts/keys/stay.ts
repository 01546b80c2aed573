// How long the card outlasts its request, so that keys meant for it do not land in the window behind.
import { LONG_AGO, type Clock } from "./clock.ts";
import { PAUSE_MS } from "./sight.ts";
import type { Facts } from "./types.ts";

/** Someone who has typed part of an answer may go on for this long. */
export const MID_ANSWER_MS = 5000;
/** A card that has been up this long has been noticed, and may be about to be answered. */
const NOTICED_MS = 2000;
const LINGER_MS = 4000;

export class Stay {
  private typingUntil = LONG_AGO;
  private droppingUntil = LONG_AGO;
  private lingerUntil = LONG_AGO;
  private errorUntil = LONG_AGO;
  private seenAt: number | undefined;
  private dismissed = false;

  constructor(private readonly clock: Clock) {}

  get typing(): boolean {
    return this.clock.before(this.typingUntil);
  }

  /** Keys meant for a request that has ended are coming, and go nowhere until they pause. */
  get dropping(): boolean {
    return this.clock.before(this.droppingUntil);
  }

  get lingering(): boolean {
    return this.clock.before(this.lingerUntil);
  }

  /** A request's final error is up. */
  get failed(): boolean {
    return this.clock.before(this.errorUntil);
  }

  begun(): void {
    this.lingerUntil = LONG_AGO;
    this.seenAt = undefined;
    this.dismissed = false;
  }

  seen(): void {
    this.seenAt ??= this.clock.now;
  }

  typed(): void {
    this.typingUntil = this.clock.now + MID_ANSWER_MS;
  }

  answered(): void {
    this.typingUntil = LONG_AGO;
  }

  dropKey(): void {
    this.droppingUntil = this.clock.now + PAUSE_MS;
  }

  ended({ ending }: Facts, focused: boolean, errorMs: number): void {
    const { now } = this.clock;
    if (ending !== "") this.errorUntil = ending === "failed" ? now + errorMs : LONG_AGO;
    if (focused && this.typing) this.dropKey();
    const noticed = now - (this.seenAt ?? now) >= NOTICED_MS;
    if (ending === "abandoned" && focused && noticed && !this.dismissed) this.lingerUntil = now + LINGER_MS;
    this.answered();
  }

  /** The keyboard is a lock screen's. */
  stopTakingKeys(): void {
    this.typingUntil = this.droppingUntil = this.lingerUntil = LONG_AGO;
  }

  dismiss(): void {
    this.stopTakingKeys();
    this.errorUntil = LONG_AGO;
    this.dismissed = true;
  }
}
