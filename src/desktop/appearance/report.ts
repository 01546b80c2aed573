import { spawn, type ChildProcess } from "node:child_process";
import { getPriority, setPriority } from "node:os";
import { packageFile } from "../../base/files/package.ts";

/** The reader has shorter time limits of its own. This one is for a reader process that is itself stuck. */
const GIVE_UP_MS = 15_000;
/** A reader that publishes gets longer: nobody waits for it, and its low priority makes it slow on a busy machine. */
const GIVE_UP_PUBLISHING_MS = 600_000;
const NICENESS = 10;

export interface ReaderOptions {
  /** Whether to write the file that PolkitTheme.qml reads. */
  publish: boolean;
  startPortal: boolean;
  /** Paths that an earlier reader is still stuck on. */
  skip: string[];
}

export interface PortalSettings {
  dark?: boolean;
  accent?: string;
  highContrast?: boolean;
  reducedMotion?: boolean;
}

export interface Finding {
  name: string;
  path: string;
  /** Why it can't be used. */
  fault?: string;
}

export interface Report {
  /** Each path that was consulted, with its stamp from before the read, or null on a mount that may hang. */
  stamps: Record<string, string | null>;
  hung: string[];
  /** The file that was written. */
  published?: string;
  /** Whether asking again may give more, though nothing has changed. */
  unsettled: boolean;
  /** The reader stays for the portal's answer, and then publishes again. End it before another starts. */
  lingers: boolean;
  /** Its settings, or why there are none. */
  portal: PortalSettings | string;
  /** The palettes on disk, newest first. */
  findings: Finding[];
  used?: Finding;
}

function startReader(options: ReaderOptions): ChildProcess {
  const program = packageFile("dist", "read-appearance.cjs");
  const child = spawn(process.execPath, [program, JSON.stringify(options)], {
    cwd: "/",
    stdio: ["ignore", "pipe", "ignore"],
    // Each file gets a thread, so that one that hangs holds up no other. With NOTIFY_SOCKET, busctl would report
    // to systemd in the agent's name.
    env: { ...process.env, UV_THREADPOOL_SIZE: "32", NOTIFY_SOCKET: undefined },
  });
  child.on("spawn", () => {
    try {
      setPriority(child.pid ?? 0, Math.max(NICENESS, getPriority()));
    } catch {
      // It has ended already.
    }
  });
  return child;
}

/**
 * Runs read-appearance.ts as a child process, so that a hung read can't stop the agent and the parsers' memory is freed.
 * On a dead mount it may outlive its report for good. `started` is for a caller that needs to know.
 */
export function askReader(options: ReaderOptions, started?: (child: ChildProcess) => void): Promise<Report> {
  return new Promise((resolve, reject) => {
    const child = startReader(options).on("error", fail);
    const patience = options.publish ? GIVE_UP_PUBLISHING_MS : GIVE_UP_MS;
    const timer = setTimeout(() => fail(new Error("the reader did not answer")), patience).unref();
    function release(lingers = false): void {
      clearTimeout(timer);
      if (child.pid && !lingers) child.kill("SIGKILL");
      child.stdout?.destroy();
      child.unref();
    }
    function fail(error: Error): void {
      reject(error);
      release();
    }
    child.on("close", () => fail(new Error("the reader ended without an answer")));

    let output = "";
    child.stdout?.on("error", fail);
    child.stdout?.setEncoding("utf8").on("data", (chunk: string) => {
      output += chunk;
      if (!output.endsWith("\n")) return;
      try {
        const report = JSON.parse(output) as Report;
        resolve(report);
        release(report.lingers);
      } catch (error) {
        fail(error as Error);
      }
    });
    if (child.pid) started?.(child);
  });
}
