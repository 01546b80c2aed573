// What naming the app costs: the first frame and the wait for the name, with few and many desktop files.
import { rmSync } from "node:fs";
import { askAsApp, dataFolder } from "./app-request.mjs";
import { startDefault, tracingPath } from "./prompt.mjs";
import { report, tableFor } from "./report.mjs";
import { client, COLLECTED_MS, megabytes, rotated, sleep, stop } from "./tools.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 4);
const REQUESTS = 4;

const CASES = {
  "1 desktop file": { XDG_DATA_HOME: dataFolder(1) },
  "5,000 desktop files of 5 KB": { XDG_DATA_HOME: dataFolder(5000) },
};
const [frames, names, own] = Array.from({ length: 3 }, () => tableFor(CASES));

console.log("\nNaming the app (two minutes)…");
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, env] of rotated(Object.entries(CASES), round)) {
    const agent = await startDefault({ ...tracingPath(), ...env });
    const status = await client("status");
    for (let count = 0; count < REQUESTS; count++) {
      const waits = await askAsApp(status, 60 + count);
      frames[name].push(waits.frame);
      names[name].push(waits.name);
    }
    await sleep(COLLECTED_MS);
    own[name].push(megabytes(agent, "RssAnon"));
    status.destroy();
    await stop(agent);
  }
}
for (const { XDG_DATA_HOME } of Object.values(CASES)) rmSync(XDG_DATA_HOME, { recursive: true });
report("Caller starts → first frame", "ms", frames);
report("Caller starts → a new app is named", "ms", names);
report("The agent's private memory afterwards", "MB", own);
