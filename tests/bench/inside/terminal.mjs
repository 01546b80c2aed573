import { EventEmitter, once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { HERE, PATIENCE_MS, RUNTIME, start, stop } from "./tools.mjs";

/** A foot that has the keyboard. `when("lost")` and `when("gained")` resolve with the time of its next such report. */
export async function openTerminal() {
  const path = `${RUNTIME}/focus-${process.pid}`;
  const reports = new EventEmitter();
  const server = createServer((input) =>
    createInterface({ input }).on("line", (line) => reports.emit(...line.split(" "))),
  ).listen(path);
  const when = async (report) =>
    Number((await once(reports, report, { signal: globalThis.AbortSignal.timeout(PATIENCE_MS) }))[0]);
  const foot = start(["foot", "node", `${HERE}/focus-reports.mjs`, path]);
  await when("ready");
  return { when, close: () => (server.close(), stop(foot)) };
}
