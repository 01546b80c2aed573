import { closeSync, constants, fstatSync, openSync, readFileSync } from "node:fs";

/** The largest entries, with a hundred translations, have 50 KB. */
const MAX_BYTES = 512 * 1024;
const HUNG_MS = 2000;

/** The result of a call that may touch a hung mount, or undefined if it fails or does not return. */
export function unlessHung<T>(call: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, HUNG_MS, undefined);
    void call.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}

/** Undefined for all but a readable, regular file of a sane size. A FIFO does not block it. */
export function readSmallFile(path: string): Buffer | undefined {
  let fd: number | undefined;
  try {
    fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
    const stats = fstatSync(fd);
    return stats.isFile() && stats.size <= MAX_BYTES ? readFileSync(fd) : undefined;
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
