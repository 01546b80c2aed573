// Looks at paths that a requester has chosen. Any may be on a hung mount, so none is touched from the daemon's thread.
import { access, constants, lstat, readlink, stat } from "node:fs";
import { promisify } from "node:util";
import type { Entry } from "../summary/changeable.ts";

const PATIENCE_MS = 1000;
/** Of libuv's four threads. A hung call keeps its own for good. */
const MAX_HUNG = 3;
const [STICKY, GROUP_WRITES, ALL_WRITE] = [0o1000, 0o020, 0o002];

const running = new Map<string, Promise<unknown>>();
const hung = new Set<string>();

/** An ordinary exit would wait for the hung threads. */
const exitAtOnce = (): void => void (hung.size > 0 && process.kill(process.pid, "SIGKILL"));

/** Rejects if the call does not return in time. One that is still running is joined, and not made again. */
function patiently<T>(key: string, call: () => Promise<T>): Promise<T> {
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
    // In two steps: if it is this process that stalled, the call gets its turn between them.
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
  patiently(`entry ${path}`, () => entryAt(path));

export const isProgram = (path: string): Promise<boolean> =>
  patiently(
    `program ${path}`,
    async () => (await may(path, constants.X_OK)) && (await promisify(stat)(path)).isFile(),
  );
