// pkexec and the command share one standard error. A pipe in its place lets us replace pkexec's complaint with one
// line of our own. Once the command runs, `cat` copies the pipe to the caller's standard error.
import { execFileSync, spawn } from "node:child_process";
import { closeSync, constants, fstatSync, mkdtempSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SAFE_PATH } from "../../describe/sudo-command-line.ts";

const PIPE_CAPACITY = 65536;

export interface Pipe {
  readEnd: number;
  writeEnd: number;
}

/** A command must see a terminal as one, and output that goes to one place must keep its order. */
function mustPassUnchanged(): boolean {
  const stdout = fstatSync(1);
  const stderr = fstatSync(2);
  return stderr.isCharacterDevice() || (stdout.dev === stderr.dev && stdout.ino === stderr.ino);
}

/** Node's own "pipes" are sockets, which a command could not open as /dev/stderr. */
function openFifo(): Pipe {
  const folder = mkdtempSync(join(tmpdir(), "quickshell-polkit-sudo-"));
  try {
    const path = join(folder, "stderr");
    execFileSync("mkfifo", ["-m", "600", path], { env: { PATH: SAFE_PATH }, stdio: "ignore" });
    const readEnd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    return { readEnd, writeEnd: openSync(path, constants.O_WRONLY) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Undefined where pkexec is to have the caller's own standard error. */
export function openStderrPipe(): Pipe | undefined {
  try {
    return mustPassUnchanged() ? undefined : openFifo();
  } catch {
    // A full or read-only /tmp is no reason to refuse the command that would mend it.
    return undefined;
  }
}

/** What pkexec wrote before it ended. */
export function readComplaint({ readEnd }: Pipe): string {
  const buffer = Buffer.alloc(PIPE_CAPACITY);
  return buffer.toString("utf8", 0, readSync(readEnd, buffer));
}

/**
 * Resolves once every writer has closed the pipe and all of it is copied. `cat` has a session of its own and outlives
 * us, so a command whose caller was killed, or a daemon that it started, does not die of a broken pipe.
 */
export function forwardStderr({ readEnd }: Pipe): Promise<void> {
  const cat = spawn("cat", {
    stdio: [readEnd, 2, "ignore"],
    env: { PATH: SAFE_PATH },
    cwd: "/",
    detached: true,
  });
  closeSync(readEnd);
  return new Promise((resolve) => cat.on("exit", () => resolve()).on("error", () => resolve()));
}
