// Lets the user mute a program that asks again and again.
import { now } from "../../base/time/clock.ts";
import type { Asker } from "./asker.ts";

const DISMISSALS = 3;
const WITHIN_MS = 60_000;
export const MUTE_MS = 300_000;

export interface Mute {
  asker: Asker;
  /** When it ends, on the clock of `now()`. */
  until: number;
}

export const isSame = (a: Asker, b: Asker): boolean => a.pid === b.pid && a.startTime === b.startTime;

export class Mutes {
  private dismissals: { asker: Asker; at: number }[] = [];
  private mutes: Mute[] = [];

  get list(): Mute[] {
    this.mutes = this.mutes.filter(({ until }) => until > now());
    return this.mutes;
  }

  dismissed(asker: Asker): void {
    this.dismissals = [...this.recent(), { asker, at: now() }];
  }

  isPestering(asker: Asker): boolean {
    return asker.mutable && this.recent().filter((past) => isSame(past.asker, asker)).length >= DISMISSALS;
  }

  /** A request from a terminal or an interactive shell is never muted, even if a muted program has started that. */
  isMuted(asker: Asker): boolean {
    return asker.mutable && this.list.some((mute) => isSame(mute.asker, asker));
  }

  mute(asker: Asker): void {
    this.mutes = [
      ...this.list.filter((mute) => !isSame(mute.asker, asker)),
      { asker, until: now() + MUTE_MS },
    ];
  }

  /** Lifts the mute of one process, or all. Returns how many that was. */
  unmute(pid?: number): number {
    const before = this.list;
    this.mutes = before.filter(({ asker }) => pid !== undefined && asker.pid !== pid);
    return before.length - this.mutes.length;
  }

  private recent() {
    return this.dismissals.filter(({ at }) => now() - at < WITHIN_MS);
  }
}
