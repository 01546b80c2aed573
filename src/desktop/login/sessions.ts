// Which login a process or a compositor belongs to, from /proc alone.
import { readFile, stat } from "node:fs";
import { promisify } from "node:util";
import { readText } from "../../base/files/read.ts";

/** Undefined for a process outside every session, as under the user manager. */
function sessionOf(pid: string): string | undefined {
  return /\/session-(\w+)\.scope$/m.exec(readText(`/proc/${pid}/cgroup`) ?? "")?.[1];
}

/** The login that this process runs in. If that login has sockets of its own, a command tries those first. */
export function ownSessionId(): string | undefined {
  return sessionOf("self") ?? /^\w+$/.exec(process.env.XDG_SESSION_ID ?? "")?.[0];
}

/** A compositor holds a lock on the file beside its socket, and the kernel lists who holds each lock. */
export async function compositorPid(socketPath: string): Promise<string | undefined> {
  try {
    const { dev, ino } = await promisify(stat)(`${socketPath}.lock`);
    const major = (dev >> 8) & 0xfff;
    const minor = (dev & 0xff) | ((dev >> 12) & 0xfff00);
    const row = new RegExp(`WRITE (\\d+) 0*${major.toString(16)}:0*${minor.toString(16)}:${ino} `);
    return row.exec(await promisify(readFile)("/proc/locks", "utf8"))?.[1];
  } catch {
    return undefined;
  }
}

export async function compositorSession(socketPath: string): Promise<string | undefined> {
  const pid = await compositorPid(socketPath);
  return pid && sessionOf(pid);
}
