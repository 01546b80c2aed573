/** How many times longer every wait may take, for an emulated machine. */
export const SLOWNESS = Number(process.env.DESKTOP_SLOWNESS ?? 1);
const PATIENCE_MS = 20_000;

/** Things that arrive in order. Each `next` finds the first match after the one before, so none is missed. */
export class Feed {
  items = [];
  #cursor = 0;
  #waiters = new Set();

  constructor(name) {
    this.name = name;
  }

  push(item) {
    this.items.push(item);
    for (const check of this.#waiters) check();
  }

  /** Resolves with the first truthy result of `find`, which is tried now and after each arrival. */
  until(find, what = find.toString(), patience = PATIENCE_MS) {
    const timeout = new Error();
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiters.delete(check);
        timeout.message = `${this.name}: no ${what}. Last: ${JSON.stringify(this.items.slice(-6)).slice(-3000)}`;
        reject(timeout);
      }, patience * SLOWNESS);
      const check = () => {
        const found = find(this.items);
        if (!found) return;
        clearTimeout(timer);
        this.#waiters.delete(check);
        resolve(found);
      };
      this.#waiters.add(check);
      check();
    });
  }

  next(matches = () => true, what = matches.toString()) {
    return this.until((items) => {
      const at = items.findIndex((item, index) => index >= this.#cursor && matches(item));
      if (at !== -1) this.#cursor = at + 1;
      return items[at];
    }, what);
  }

  /** Waits for the newest item to match. */
  latest(matches) {
    return this.until(
      (items) => items.length > 0 && matches(items.at(-1)) && items.at(-1),
      matches.toString(),
    );
  }
}
