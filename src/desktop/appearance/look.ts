import { lstatSync, readlinkSync, type Stats } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { readText } from "../../base/files/read.ts";

const LOCAL = /^(ext[234]|btrfs|xfs|f2fs|zfs|bcachefs|jfs|tmpfs|ramfs|overlay|squashfs|erofs)$/;
const MAX_LINKS = 40;

export interface PathState {
  /** Changes with the file. It is empty where there is none. */
  stamp: string;
  /** The file, or else the last folder on the way to it, with no link in its path. */
  reached: string;
  /** The folders that hold the links on the way. */
  linksIn: string[];
}

/** The mount points of the network, FUSE, automounts and whatever else may never answer. */
export function mountsThatMayHang(table = readText("/proc/self/mounts") ?? ""): Set<string> {
  const points = new Set<string>();
  for (const [, escaped = "", type = ""] of table.matchAll(/^\S* (\S+) (\S+)/gm)) {
    const point = escaped.replace(/\\(\d{3})/g, (_, octal: string) =>
      String.fromCharCode(parseInt(octal, 8)),
    );
    if (LOCAL.test(type)) points.delete(point);
    else points.add(point);
  }
  return points;
}

/**
 * Resolves a path one name at a time, and returns undefined before it would touch one of the `avoided` mounts. A call that
 * hangs can't be cancelled, not even in Node's thread pool, where it would also block the exit.
 */
export function look(path: string, avoided: Set<string>): PathState | undefined {
  const names = path.split("/");
  const linksIn: string[] = [];
  let reached = "/";
  let stats: Stats | undefined;
  try {
    for (let name = names.shift(); name !== undefined; name = names.shift()) {
      if (name === "") continue;
      const next = join(reached, name);
      if (avoided.has(next)) return undefined;
      stats = lstatSync(next, { throwIfNoEntry: false });
      if (!stats?.isSymbolicLink()) {
        if (!stats) break;
        reached = next;
      } else {
        if (linksIn.push(dirname(next)) > MAX_LINKS) return { stamp: "loop", reached, linksIn };
        const target = readlinkSync(next);
        names.unshift(...target.split("/"));
        if (isAbsolute(target)) reached = "/";
      }
    }
  } catch {
    stats = undefined;
  }
  return {
    stamp: stats ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : "",
    reached,
    linksIn,
  };
}
