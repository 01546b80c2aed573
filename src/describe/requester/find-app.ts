// Finds the desktop app that a request comes from.
// The look-up reads files that may be many, broken or on a hung mount, so it runs in a process of its own.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { setPriority } from "node:os";
import type { App, Requester } from "../../trusted/auth/types.ts";
import { packageFile } from "../../base/files/package.ts";
import { AppMemory, traitsOf } from "./app-memory.ts";

/** A remembered app is sent after this long, when a running dialog has drawn its first frame. */
const RECALL_AFTER_MS = 20;
/** The look-up starts after this long, when the dialog has the keyboard. Requests that come meanwhile share the look-up. */
const LOOK_UP_AFTER_MS = 40;
const DEADLINE_MS = 15_000;
/** A look-up that is stuck on a hung mount survives SIGKILL, so such processes must not pile up. */
const MAX_PROCESSES = 4;
const NICENESS = 10;

type Waiting = [pid: number, found: (app: App | null) => void];

const memory = new AppMemory();
let waiting: Waiting[] = [];
let isBusy = false;
let processes = 0;

function tell(askers: Waiting[], output: string): void {
  const lines = output.split("\n").slice(0, -1);
  const apps = new Map(lines.map((line) => JSON.parse(line) as [number, App]));
  for (const [pid, found] of askers) found(apps.get(pid) ?? null);
}

/** Resolves with what the look-up has printed by its end or its deadline. */
function lookUp(pids: number[]): Promise<string> {
  return new Promise((resolve) => {
    const child = spawn(process.execPath, [packageFile("dist", "name-apps.cjs"), ...pids.map(String)], {
      cwd: "/",
      // Each call on a hung mount keeps a thread.
      env: { ...process.env, UV_THREADPOOL_SIZE: "16" },
      stdio: ["ignore", "pipe", "ignore"],
    });
    child.on("error", () => resolve(""));
    if (child.pid === undefined) return;

    let output = "";
    const deadline = setTimeout(() => {
      child.kill("SIGKILL");
      resolve(output);
    }, DEADLINE_MS);
    processes++;
    child.stdout.setEncoding("utf8").on("data", (text: string) => (output += text));
    child.on("close", () => {
      processes--;
      clearTimeout(deadline);
      resolve(output);
    });
    setPriority(child.pid, NICENESS);
  });
}

/** One look-up serves every request that has come since the last. */
async function serveWaiting(): Promise<void> {
  const askers = waiting.filter(([pid]) => existsSync(`/proc/${pid}`));
  waiting = [];
  try {
    if (askers.length > 0 && processes < MAX_PROCESSES)
      tell(askers, await lookUp(askers.map(([pid]) => pid)));
  } catch {
    // The request goes without a name.
  }
  isBusy = false;
  schedule();
}

function schedule(): void {
  if (isBusy || waiting.length === 0) return;
  isBusy = true;
  setTimeout(() => void serveWaiting(), LOOK_UP_AFTER_MS).unref();
}

function recallAndCheck(pid: number, found: (app: App | null) => void): void {
  const traits = traitsOf(pid);
  const recalled = memory.recall(traits);
  if (recalled) found(recalled);
  function checked(app: App | null): void {
    // The look-up finds nothing for a process that has exited, which is no reason to forget its app.
    if (!app && !existsSync(`/proc/${pid}`)) return;
    memory.learn(traits, app);
    if (JSON.stringify(app) !== JSON.stringify(recalled)) found(app);
  }
  waiting.push([pid, checked]);
  schedule();
}

/** Calls `found` later if there is an app, and again if what was remembered is out of date. It never throws or blocks. */
export function findApp({ pid }: Requester, found: (app: App | null) => void): void {
  setTimeout(recallAndCheck, RECALL_AFTER_MS, pid, found).unref();
}
