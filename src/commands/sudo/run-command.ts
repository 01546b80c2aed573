// Starts the command, through pkexec or directly, and waits for it.
import { spawn, type ChildProcess, type StdioOptions } from "node:child_process";
import { once } from "node:events";
import { closeSync } from "node:fs";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { readProcess } from "../../describe/requester/processes.ts";
import { explainPkexecFailure, SudoError } from "./failures.ts";
import { spawnable } from "./raw-bytes.ts";
import { forwardStderr, openStderrPipe, readComplaint } from "./stderr-pipe.ts";

/** Linux tells Node nothing when its parent ends, so it looks this often while the card is open. */
const PARENT_CHECK_MS = 200;
/** A daemon that the command has started may hold its standard error open for good. */
const STDERR_PATIENCE_MS = 1000;
/** pkexec's own statuses, for a dismissal and for every other failure. */
const PKEXEC_STATUSES = [126, 127];

/** An exit status, or the signal that ended the command. */
export type Ending = number | NodeJS.Signals;

function start(command: string[], env: Record<string, string>, stdio: StdioOptions): ChildProcess {
  const [program = "", ...args] = spawnable(command);
  return spawn(program, args, { env, stdio });
}

async function endingOf(child: ChildProcess): Promise<Ending> {
  const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  return status ?? signal;
}

/** A terminal sends Ctrl-C and Ctrl-\ to our child too, which decides whether they end it. We then end as it does. */
function surviveTerminalSignals(listener: (signal: NodeJS.Signals) => void = () => undefined): void {
  if (!readProcess(process.pid)?.terminal) return;
  process.on("SIGINT", listener).on("SIGQUIT", listener);
}

/** We may signal pkexec until it has become the target user, which it does only after a grant. */
function hasChangedUser({ pid }: ChildProcess): boolean {
  try {
    // A pid of 0 stands for our own process group, and signal 0 sends nothing.
    process.kill(pid ?? 0, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/**
 * Whether pkexec goes on to run the command. Its status can't tell, since a command may exit with 126 or 127 too.
 *
 * pkexec's descriptor 3 closes when it starts the command, or when it exits. Node reports that before it reaps the
 * child, so even a command that has already ended is still there to be asked whose it is.
 */
function whetherGranted(pkexec: ChildProcess): Promise<boolean> {
  const marker = pkexec.stdio[3] as Readable;
  // polkit never refuses root, who may also signal anybody.
  const isRoot = process.getuid?.() === 0;
  return new Promise((resolve) => marker.on("end", () => resolve(isRoot || hasChangedUser(pkexec))).resume());
}

/**
 * Ends pkexec, and so closes the card, when our caller is gone or we are interrupted. If we die, pkexec ends by itself.
 * Returns the function to call once pkexec has its verdict.
 */
function endWithCaller(pkexec: ChildProcess): () => void {
  let isWaiting = true;
  const end = (signal: NodeJS.Signals): void => {
    if (isWaiting && !hasChangedUser(pkexec)) pkexec.kill(signal);
  };
  surviveTerminalSignals(end);
  const caller = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid !== caller) end("SIGTERM");
  }, PARENT_CHECK_MS);
  return () => {
    isWaiting = false;
    clearInterval(timer);
  };
}

/** `command` is, or becomes, pkexec. Throws a `SudoError` if pkexec does not start the command. */
export async function runThroughPkexec(command: string[], env: Record<string, string>): Promise<Ending> {
  const pipe = openStderrPipe();
  const pkexec = start(command, env, ["inherit", "inherit", pipe?.writeEnd ?? "inherit", "pipe"]);
  if (pipe) closeSync(pipe.writeEnd);
  const stopWatchingCaller = endWithCaller(pkexec);

  let forwarded: Promise<void> | undefined;
  const verdict = whetherGranted(pkexec).then((granted) => {
    stopWatchingCaller();
    if (granted && pipe) forwarded = forwardStderr(pipe);
    return granted;
  });
  const [granted, ending] = await Promise.all([verdict, endingOf(pkexec)]);

  if (!granted && typeof ending === "number" && PKEXEC_STATUSES.includes(ending))
    throw new SudoError(explainPkexecFailure(ending, pipe && readComplaint(pipe)));
  await Promise.race([forwarded, sleep(STDERR_PATIENCE_MS)]);
  return ending;
}

/** For a command that is to run as the caller, which needs no authorization. */
export function runDirectly(command: string[], env: Record<string, string>): Promise<Ending> {
  surviveTerminalSignals();
  return endingOf(start(command, env, "inherit"));
}
