// Looks at paths that a requester has chosen. Any may be on a hung mount, so none is touched from the daemon's thread.
import { access, constants, lstat, readlink, stat } from "node:fs";
import { promisify } from "node:util";
import type { Entry } from "../summary/changeable.ts";

const PATIENCE_MS = 1000;
/** A hung call holds one of libuv's four threads for good, and one must stay free. */
const MAX_HUNG = 3;
const STICKY = 0o1000;
const GROUP_WRITES = 0o020;
const ALL_WRITE = 0o002;

const running = new Map<string, Promise<unknown>>();
const hung = new Set<string>();

/** An ordinary exit would wait for the hung threads. */
function exitAtOnce(): void {
  if (hung.size > 0) process.kill(process.pid, "SIGKILL");
}

/** Rejects if the call does not return in time. If the same call is still running, its result is shared. */
function withDeadline<T>(key: string, call: () => Promise<T>): Promise<T> {
  if (hung.has(key) || hung.size >= MAX_HUNG)
    return Promise.reject(new Error("a file system does not answer"));
  const result =
    (running.get(key) as Promise<T> | undefined) ??
    call().finally(() => {
      running.delete(key);
      hung.delete(key);
    });
  running.set(key, result);
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      hung.add(key);
      process.off("exit", exitAtOnce).on("exit", exitAtOnce);
      reject(new Error("a file system does not answer"));
    };
    // There are two timers in a row. If the daemon itself has stalled, a finished call is then handled between them.
    let timer = setTimeout(() => (timer = setTimeout(giveUp, PATIENCE_MS / 2)), PATIENCE_MS / 2);
    void result.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

const may = (path: string, mode: number): Promise<boolean> =>
  new Promise((resolve) => access(path, mode, (error) => resolve(!error)));

async function entryAt(path: string): Promise<Entry | undefined> {
  try {
    const stats = await promisify(lstat)(path);
    const { uid, gid, mode } = stats;
    if (stats.isSymbolicLink())
      return { uid, shared: false, sticky: false, link: await promisify(readlink)(path) };
    // With an ACL, the group's bits are the most that any of its entries gives.
    const byGroup = (mode & GROUP_WRITES) !== 0 && (gid !== 0 || (await may(path, constants.W_OK)));
    return {
      uid,
      shared: byGroup || (mode & ALL_WRITE) !== 0,
      sticky: stats.isDirectory() && (mode & STICKY) !== 0,
    };
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes((error as NodeJS.ErrnoException).code ?? ""))
      return undefined;
    throw error;
  }
}

export const look = (path: string): Promise<Entry | undefined> =>
  withDeadline(`entry ${path}`, () => entryAt(path));

export const isProgram = (path: string): Promise<boolean> =>
  withDeadline(
    `program ${path}`,
    async () => (await may(path, constants.X_OK)) && (await promisify(stat)(path)).isFile(),
  );
