// Shell code is parsed in a process of its own. The parser then takes none of the daemon's memory, and no script,
// however long or deeply nested, can stall the daemon.
import { execFile } from "node:child_process";
import { packageFile } from "../../base/files/package.ts";
import type { Launch } from "../summary/launch.ts";
import type { Risks } from "../summary/warnings.ts";

/** By then a running dialog has drawn its first frame, which a starting Node would compete with. */
const START_AFTER_MS = 40;
const DEADLINE_MS = 2500;
const MAX_OUTPUT_BYTES = 512 * 1024;

/** One process runs at a time, so that a flood of requests does not become a flood of processes. */
let lastInLine: Promise<unknown> = Promise.resolve();

function runReader(launch: Launch): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(
      process.execPath,
      [packageFile("dist", "read-script.cjs")],
      { cwd: "/", timeout: DEADLINE_MS, killSignal: "SIGKILL", maxBuffer: MAX_OUTPUT_BYTES },
      // The error's own message has the process's output, which may quote the script.
      (error, output) => (error ? reject(new Error("its script could not be read")) : resolve(output)),
    );
    // If the process ends before it has read its input, the callback above reports that.
    child.stdin?.on("error", () => undefined).end(JSON.stringify(launch));
  });
}

/** Rejects if the script could not be read. It resolves with undefined if the answer is no longer wanted by its turn. */
export async function risksWithScripts(launch: Launch, isWanted: () => boolean): Promise<Risks | undefined> {
  await new Promise((resolve) => setTimeout(resolve, START_AFTER_MS));
  const output = lastInLine.then(() => (isWanted() ? runReader(launch) : undefined));
  lastInLine = output.then(
    () => undefined,
    () => undefined,
  );
  const text = await output;
  return text === undefined ? undefined : (JSON.parse(text) as Risks);
}
