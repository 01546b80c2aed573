// A dialog outlives its agent for as long as the user goes on typing into it. Each running dialog has a small file
// beside the socket, by which the next agent finds it, waits for it, and kills it if it does not exit.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readText } from "../../base/files/read.ts";
import { now } from "../../base/time/clock.ts";
import { readProcess } from "../../describe/requester/processes.ts";

/** An orphan that takes longer than this to exit is taken to be frozen. */
const PATIENCE_MS = 15_000;
/** Node has no event for the exit of a process that is not its child. */
const LOOK_EVERY_MS = 50;

const recordPrefix = (socketPath: string): string => `.${basename(socketPath)}.dialog-`;
const recordPath = (socketPath: string, pid: number): string =>
  join(dirname(socketPath), `${recordPrefix(socketPath)}${pid}`);

/** `busy` says whether the user may be typing into that dialog. */
export function recordDialog(socketPath: string, pid: number, busy: boolean): void {
  try {
    writeFileSync(recordPath(socketPath, pid), `${process.pid} ${busy ? "busy" : "idle"}`);
  } catch {
    // The record is only a precaution, and a full disk must not keep the dialog from working.
  }
}

export function forgetDialog(socketPath: string, pid: number): void {
  rmSync(recordPath(socketPath, pid), { force: true });
}

/** Each dialog leads a process group, which also has the programs that it has started. */
export function killDialog(pid: number): void {
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // They have all exited already.
  }
}

function recordedPids(socketPath: string): number[] {
  const prefix = recordPrefix(socketPath);
  try {
    return readdirSync(dirname(socketPath))
      .filter((name) => name.startsWith(prefix))
      .map((name) => Number(name.slice(prefix.length)))
      .filter((pid) => Number.isInteger(pid) && pid > 1);
  } catch {
    return [];
  }
}

export class Orphans {
  /** Resolves when no earlier agent's dialog is left. */
  readonly gone: Promise<void>;
  private pids: number[] = [];

  constructor(private readonly socketPath: string) {
    for (const pid of recordedPids(socketPath)) {
      const [agent, activity] = (readText(recordPath(socketPath, pid)) ?? "").split(" ");
      // Its agent still runs, so this process is a second copy, and is about to be turned away.
      if (readProcess(pid)?.parentPid === Number(agent)) continue;
      if (activity === "busy") this.pids.push(pid);
      else this.remove(pid);
    }
    this.gone = this.waitForExit();
  }

  kill(): void {
    for (const pid of this.pids.splice(0)) this.remove(pid);
  }

  /** The pid may have been given to another program since it was recorded. */
  private isDialog(pid: number): boolean {
    const variables = readText(`/proc/${pid}/environ`)?.split("\0") ?? [];
    return ["QUICKSHELL_POLKIT_BUNDLED=1", `QUICKSHELL_POLKIT_SOCKET=${this.socketPath}`].every((variable) =>
      variables.includes(variable),
    );
  }

  private remove(pid: number): void {
    if (this.isDialog(pid)) killDialog(pid);
    forgetDialog(this.socketPath, pid);
  }

  private async waitForExit(): Promise<void> {
    const deadline = now() + PATIENCE_MS;
    while (now() < deadline && this.pids.some((pid) => this.isDialog(pid)))
      await sleep(LOOK_EVERY_MS, undefined, { ref: false });
    this.kill();
  }
}
