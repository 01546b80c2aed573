// How long the card outlasts its request, so that keystrokes meant for it do not land in the window behind.
import { Drain, LINGER_MS, shouldLinger } from "../../../src/base/typing/policy.ts";
import { LONG_AGO, type Clock } from "./clock.ts";
import type { Facts } from "./types.ts";

/** How long the card waits for someone who is fetching the password from a launcher. */
const MAX_AWAY_MS = 120_000;
/** How long the card waits on a dark screen, which the user may wake by typing the password. */
const MAX_DARK_MS = 3_600_000;

export class Linger {
  private readonly drain = new Drain();
  private lingerUntil = LONG_AGO;
  /** The latest end of the lingering, for a card that is never in view again. */
  private lingerLimit = LONG_AGO;
  private inView = false;
  private errorUntil = LONG_AGO;
  /** When the open request was first seen. */
  private seenAt: number | undefined;
  private dismissed = false;

  constructor(private readonly clock: Clock) {}

  /** The user is in the middle of an answer. */
  get typing(): boolean {
    return this.clock.before(this.drain.midAnswerUntil);
  }

  /** The user is still typing for a request that has ended. Keystrokes are dropped until they pause. */
  get dropping(): boolean {
    return this.clock.before(this.drain.droppingUntil);
  }

  /** The request was abandoned, and the user may be about to answer it. */
  get lingering(): boolean {
    return this.clock.before(this.lingerUntil);
  }

  /** The card shows the error that ended a request. */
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
    this.drain.typed(this.clock.now);
  }

  answered(): void {
    this.drain.answered();
  }

  dropKey(): void {
    this.drain.dropped(this.clock.now);
  }

  ended({ ending }: Facts, focused: boolean, displaced: boolean, errorMs: number): void {
    const { now } = this.clock;
    if (ending === "failed") this.errorUntil = now + errorMs;
    else if (ending !== "") this.errorUntil = LONG_AGO;

    // Without the keyboard there are no keystrokes to drop.
    if (focused) this.drain.requestEnded(now);
    else this.drain.answered();

    const abandoned = ending === "abandoned" && !this.dismissed;
    if ((focused || displaced) && shouldLinger(abandoned, now - (this.seenAt ?? now))) {
      this.lingerLimit = now + (focused ? MAX_DARK_MS : MAX_AWAY_MS);
      this.lingerUntil = this.lingerLimit;
      this.inView = false;
    }
  }

  /** The seconds of lingering count only from when the card is in view: it is drawn, and has the keyboard. */
  watch(inView: boolean): void {
    if (this.lingering && inView !== this.inView)
      this.lingerUntil = inView ? Math.min(this.lingerLimit, this.clock.now + LINGER_MS) : this.lingerLimit;
    this.inView = inView;
  }

  /** A lock screen has the keyboard, so there is nothing left to drop. */
  stopTakingKeys(): void {
    this.drain.stop();
    this.lingerUntil = LONG_AGO;
  }

  dismiss(): void {
    this.stopTakingKeys();
    this.errorUntil = LONG_AGO;
    this.dismissed = true;
  }
}
