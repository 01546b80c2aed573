import { constants } from "node:fs";
import { lstat, open, stat } from "node:fs/promises";
import { look, mountsThatMayHang } from "./look.ts";

const MAX_BYTES = 1024 * 1024;
const WAIT_MS = 2000;
const NO_ANSWER = "its file system does not answer";

export interface SmallFile {
  bytes: Buffer;
  modifiedMs: number;
}

async function readSmall(path: string): Promise<SmallFile> {
  // The type is checked first, because merely opening a device or a FIFO has effects.
  const stats = await stat(path);
  if (!stats.isFile()) throw new Error("it is not a regular file");
  if (stats.size > MAX_BYTES) throw new Error("it is larger than 1 MiB");
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(stats.size));
    // Every file in the Nix store dates from 1970. The link to it tells its age.
    const modifiedMs = Math.max(stats.mtimeMs, (await lstat(path)).mtimeMs);
    return { bytes: buffer.subarray(0, bytesRead), modifiedMs };
  } finally {
    await file.close();
  }
}

/** Reads files that may be anything, within limits of size and time, and notes what it has consulted. */
export class Files {
  readonly stamps: Record<string, string | null> = {};
  readonly hung: string[] = [];
  readonly #avoided = mountsThatMayHang();
  readonly #skip: string[];

  constructor(skip: string[] = []) {
    this.#skip = skip;
  }

  /** Undefined where there is no such file. Any other failure is thrown, with its cause. */
  async read(path: string): Promise<SmallFile | undefined> {
    this.stamps[path] ??= look(path, this.#avoided)?.stamp ?? null;
    if (this.#skip.includes(path) && this.stamps[path] === null) throw new Error(NO_ANSWER);
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      // A local file gets no time limit. It can't hang, and a delay on a busy machine must not rule it out for good.
      if (this.stamps[path] !== null) return;
      timer = setTimeout(() => {
        this.hung.push(path);
        reject(new Error(NO_ANSWER));
      }, WAIT_MS);
    });
    try {
      return await Promise.race([readSmall(path), late]);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ENOENT" || code === "ENOTDIR") return undefined;
      throw code ? new Error(`it can't be read (${code})`) : error;
    } finally {
      clearTimeout(timer);
    }
  }
}
