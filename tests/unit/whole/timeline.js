// Simulated time for the whole product. vitest's fake timers would take most of a fuzz case's time.
import { vi } from "vitest";

export class Timeline {
  now = 0;
  /** Sorted by time, and among equals by the order in which they were set. */
  #timers = [];

  get nextAt() {
    return this.#timers[0]?.at ?? Infinity;
  }

  at(time, run, period) {
    return this.#insert({
      at: time,
      run,
      period,
      unref() {
        return this;
      },
    });
  }

  runNext() {
    const timer = this.#timers.shift();
    if (timer.period) this.#insert(Object.assign(timer, { at: this.now + timer.period }));
    timer.run();
  }

  /** Runs `act` with this as the process's clock and timers. */
  during(act) {
    const clear = (timer) => {
      const index = this.#timers.indexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
    const { uptime } = process;
    vi.stubGlobal("setTimeout", (run, ms) => this.at(this.now + ms, run));
    vi.stubGlobal("setInterval", (run, ms) => this.at(this.now + ms, run, ms));
    vi.stubGlobal("clearTimeout", clear);
    vi.stubGlobal("clearInterval", clear);
    vi.stubGlobal("performance", { now: () => this.now });
    process.uptime = () => this.now / 1000;
    try {
      return act();
    } finally {
      process.uptime = uptime;
      vi.unstubAllGlobals();
    }
  }

  #insert(timer) {
    this.#timers.splice(this.#timers.findLastIndex(({ at }) => at <= timer.at) + 1, 0, timer);
    return timer;
  }
}
