// An agent that `start` runs inside a session leaves a link to its folder in /proc, which dangles however it ends.
// The units do not start while the unsuffixed one resolves: systemd would bind its sockets over that agent's.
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

const markerPath = (further?: string): string =>
  join(socketFolder(), further ? `in-session-${further}` : "in-session");

function runsStart(pid: number): boolean {
  const words = readText(`/proc/${pid}/cmdline`)?.split("\0") ?? [];
  // The command may have been linked under another name.
  const isOurs = words.some((word) => word.includes(PROGRAM) || NODE_FLAGS.includes(word));
  return isOurs && words.includes("start");
}

/** It removes the link of an agent that was killed, once another program has that pid. */
export function inSessionPid(further?: string): number | undefined {
  const path = markerPath(further);
  if (!existsSync(path)) return undefined;
  const pid = Number(basename(readlinkSync(path)));
  if (runsStart(pid)) return pid;
  rmSync(path, { force: true });
  return undefined;
}

/** Until this process exits. */
export function markInSession(further?: string): void {
  const [path, other] = [markerPath(further), inSessionPid(further)];
  if (other) throw new Error(`Another copy is starting or stopping (pid ${other}). Try again.`);
  prepareFolder(socketFolder());
  rmSync(path, { force: true });
  symlinkSync(`/proc/${process.pid}`, path);
  process.on("exit", () => rmSync(path, { force: true }));
}

export async function stopInSession(further?: string): Promise<void> {
  const pid = inSessionPid(further);
  if (!pid) return;
  process.kill(pid);
  // Not only for its link: after that it starts the socket unit, which would cancel our own stop of it.
  const runs = (): boolean => Boolean(readText(`/proc/${pid}/cmdline`));
  const deadline = now() + STOP_MS;
  while (runs() && now() < deadline) await sleep(20);
}

/** In every login. */
export async function stopAllInSession(): Promise<void> {
  const names = process.env.XDG_RUNTIME_DIR && existsSync(socketFolder()) ? readdirSync(socketFolder()) : [];
  for (const name of names) {
    const [marker, further] = /^in-session(?:-(.+))?$/.exec(name) ?? [];
    if (marker) await stopInSession(further);
  }
}
