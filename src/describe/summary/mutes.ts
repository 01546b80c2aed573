// A way out of a program that asks again and again.
import type { Asker } from "./asker.ts";

const DISMISSALS = 3;
const WITHIN_MS = 60_000;
export const MUTE_MS = 300_000;

export interface Mute {
  asker: Asker;
  /** In milliseconds since the epoch. */
  until: number;
}

export const isSame = (a: Asker, b: Asker): boolean => a.pid === b.pid && a.startTime === b.startTime;

export class Mutes {
  private dismissals: { asker: Asker; at: number }[] = [];
  private mutes: Mute[] = [];

  get list(): Mute[] {
    return (this.mutes = this.mutes.filter(({ until }) => until > Date.now()));
  }

  dismissed(asker: Asker): void {
    this.dismissals = [...this.recent(), { asker, at: Date.now() }];
  }

  isPestering(asker: Asker): boolean {
    return asker.mutable && this.recent().filter((past) => isSame(past.asker, asker)).length >= DISMISSALS;
  }

  /** A terminal or a shell that the asker has started since is the user's again. */
  isMuted(asker: Asker): boolean {
    return asker.mutable && this.list.some((mute) => isSame(mute.asker, asker));
  }

  mute(asker: Asker): void {
    this.mutes = [
      ...this.list.filter((mute) => !isSame(mute.asker, asker)),
      { asker, until: Date.now() + MUTE_MS },
    ];
  }

  /** Lifts the mute of one process, or all. Returns how many that was. */
  unmute(pid?: number): number {
    const before = this.list;
    this.mutes = before.filter(({ asker }) => pid !== undefined && asker.pid !== pid);
    return before.length - this.mutes.length;
  }

  private recent() {
    return this.dismissals.filter(({ at }) => Date.now() - at < WITHIN_MS);
  }
}
