// An agent that `start` runs inside a session has a marker: a symlink to its folder in /proc, which dangles however
// the agent ends. The systemd units do not start while the marker `in-session` resolves, since systemd would bind its
// sockets over that agent's. An agent with sockets of its own has the marker `in-session-ID`, and `ownSockets` is that ID.
import { existsSync, readdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readText } from "../../base/files/read.ts";
import { NODE_FLAGS } from "../../base/memory/node-flags.ts";
import { now } from "../../base/time/clock.ts";
import { prepareFolder } from "../../trusted/ipc/listen.ts";
import { socketFolder } from "../../trusted/ipc/paths.ts";
import { PROGRAM } from "../cli/commands.ts";

const STOP_MS = 5000;

const markerPath = (ownSockets?: string): string =>
  join(socketFolder(), ownSockets ? `in-session-${ownSockets}` : "in-session");

function runsStart(pid: number): boolean {
  const words = readText(`/proc/${pid}/cmdline`)?.split("\0") ?? [];
  // The command may have been linked under another name.
  const isOurs = words.some((word) => word.includes(PROGRAM) || NODE_FLAGS.includes(word));
  return isOurs && words.includes("start");
}

/** The pid of the marked agent. If that was killed and another program has its pid now, the marker is removed. */
export function inSessionPid(ownSockets?: string): number | undefined {
  const path = markerPath(ownSockets);
  if (!existsSync(path)) return undefined;
  const pid = Number(basename(readlinkSync(path)));
  if (runsStart(pid)) return pid;
  rmSync(path, { force: true });
  return undefined;
}

/** Marks this process, until it exits. */
export function markInSession(ownSockets?: string): void {
  const path = markerPath(ownSockets);
  const other = inSessionPid(ownSockets);
  if (other) throw new Error(`Another copy is starting or stopping (pid ${other}). Try again.`);
  prepareFolder(socketFolder());
  rmSync(path, { force: true });
  symlinkSync(`/proc/${process.pid}`, path);
  process.on("exit", () => rmSync(path, { force: true }));
}

export async function stopInSession(ownSockets?: string): Promise<void> {
  const pid = inSessionPid(ownSockets);
  if (!pid) return;
  process.kill(pid);
  // Waiting for its marker to go is not enough. After that it starts the socket unit, which the caller may be stopping.
  const runs = (): boolean => Boolean(readText(`/proc/${pid}/cmdline`));
  const deadline = now() + STOP_MS;
  while (runs() && now() < deadline) await sleep(20);
}

/** Stops the agents that `start` runs in every login. */
export async function stopAllInSession(): Promise<void> {
  const names = process.env.XDG_RUNTIME_DIR && existsSync(socketFolder()) ? readdirSync(socketFolder()) : [];
  for (const name of names) {
    const [marker, ownSockets] = /^in-session(?:-(.+))?$/.exec(name) ?? [];
    if (marker) await stopInSession(ownSockets);
  }
}
