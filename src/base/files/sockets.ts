import { readText } from "./read.ts";

/** The Flags column of /proc/net/unix for a socket that accepts connections. */
const LISTENING = "00010000";

function unixSockets(): { flags: string; inode: number; path: string }[] {
  const rows = (readText("/proc/net/unix") ?? "").matchAll(/^\S+ \S+ \S+ (\S+) \S+ \S+ +(\d+) (.+)$/gm);
  return [...rows].map(([, flags = "", inode, path = ""]) => ({ flags, inode: Number(inode), path }));
}

/** The paths of the Unix sockets that are being listened on, by inode. This finds them without connecting to any. */
export function listeningSockets(): Map<number, string> {
  const listening = unixSockets().filter(({ flags }) => flags === LISTENING);
  return new Map(listening.map(({ inode, path }) => [inode, path]));
}

/** How many connections the server at this path still holds, whether or not their clients have left. */
export function connectionsTo(path: string): number {
  return unixSockets().filter((socket) => socket.path === path && socket.flags !== LISTENING).length;
}
