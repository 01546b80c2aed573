// How long the card outlasts its request, so that keys meant for it do not land in the window behind.
import { LONG_AGO, type Clock } from "./clock.ts";
import { PAUSE_MS } from "./keyboard-grab.ts";
import type { Facts } from "./types.ts";

/** Someone who has typed part of an answer may go on for this long. */
export const MID_ANSWER_MS = 5000;
/** A card that has been up this long has been noticed, and may be about to be answered. */
const NOTICED_MS = 2000;
const LINGER_MS = 4000;
/** For someone who is fetching the password from a launcher, and for a screen that the password will wake. */
const MAX_AWAY_MS = 120_000;
const MAX_DARK_MS = 3_600_000;

export class Linger {
  private typingUntil = LONG_AGO;
  private droppingUntil = LONG_AGO;
  private lingerUntil = LONG_AGO;
  private lingerLimit = LONG_AGO;
  private attended = false;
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

  ended({ ending }: Facts, focused: boolean, displaced: boolean, errorMs: number): void {
    const { now } = this.clock;
    if (ending !== "") this.errorUntil = ending === "failed" ? now + errorMs : LONG_AGO;
    if (focused && this.typing) this.dropKey();
    const noticed = now - (this.seenAt ?? now) >= NOTICED_MS;
    if (ending === "abandoned" && (focused || displaced) && noticed && !this.dismissed) {
      this.lingerUntil = now + (focused ? MAX_DARK_MS : MAX_AWAY_MS);
      this.lingerLimit = this.lingerUntil;
      this.attended = false;
    }
    this.answered();
  }

  /** The seconds of lingering count from when the card is drawn and has the keyboard. */
  watch(attended: boolean): void {
    if (this.lingering && attended !== this.attended)
      this.lingerUntil = attended ? Math.min(this.lingerLimit, this.clock.now + LINGER_MS) : this.lingerLimit;
    this.attended = attended;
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
