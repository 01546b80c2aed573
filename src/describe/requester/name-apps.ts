// The look-up's own process. It takes process ids, and prints a line of JSON, `[pid, app]`, for each that has an app.
import { writeSync } from "node:fs";
import { Catalogue } from "./app-catalogue.ts";
import { CommandMatcher } from "./app-command.ts";
import { identify } from "./identify-app.ts";

async function nameApps(pids: number[]): Promise<void> {
  const catalogue = await Catalogue.open(process.env);
  const commands = new CommandMatcher(catalogue, process.env);
  for (const pid of pids) {
    const app = await identify(pid, catalogue, commands);
    if (app) writeSync(1, `${JSON.stringify([pid, app])}\n`);
  }
}

void nameApps(process.argv.slice(2).map(Number)).then(() => {
  // This fires only if a call is stuck on a hung mount, and an ordinary exit would wait for its thread.
  setTimeout(() => process.kill(process.pid, "SIGKILL"), 100).unref();
});
