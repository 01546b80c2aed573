// How long after the first frame the card learns the app's name: for an app that has asked before, and for a new one.
import { rmSync } from "node:fs";
import { askAsApp, dataFolder } from "./app-request.mjs";
import { startDefault, tracingPath } from "./prompt.mjs";
import { report, row } from "./report.mjs";
import { client, stop } from "./tools.mjs";

const REQUESTS = 8;

console.log("\nNaming the app (20 seconds)…");
const XDG_DATA_HOME = dataFolder(1);
const agent = await startDefault({ ...tracingPath(), XDG_DATA_HOME });
const status = await client("status");
const [fresh, again] = [[], []];
for (let count = 0; count < REQUESTS; count++) {
  fresh.push(await askAsApp(status, 60 + count));
  again.push(await askAsApp(status, 60 + count));
}
status.destroy();
await stop(agent);
rmSync(XDG_DATA_HOME, { recursive: true });

const frames = [...fresh, ...again].map(({ frame }) => frame);
const [firstNames, laterNames] = [fresh, again].map((requests) => requests.map(({ name }) => name));
report("Caller starts → the app is named", "ms", {
  "our first frame": frames,
  "an app's first request": firstNames,
  "its next": laterNames,
});
row("Caller starts → the app is named, if it has asked before", "ms", laterNames, {
  "our first frame": frames,
});
