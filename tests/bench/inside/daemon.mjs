// What the daemon alone holds while nothing happens, before and after a run of requests.
import { once } from "node:events";
import { report } from "./report.mjs";
import { client, COLLECTED_MS, ended, megabytes, pkexec, sleep, start, startAgent, stop } from "./tools.mjs";

const STARTS = 3;
const REQUESTS = 200;

const [own, resident] = [0, 1].map(() => ({ "bare Node": [], ours: [] }));

async function settled() {
  const processes = {
    "bare Node": start(["node", "-e", "setInterval(() => {}, 1e9)"]),
    ours: await startAgent(),
  };
  const [frontend, status] = [await client(), await client("status")];
  await sleep(COLLECTED_MS);
  for (const [name, child] of Object.entries(processes)) {
    own[name].push(megabytes(child, "RssAnon"));
    resident[name].push(megabytes(child, "VmRSS"));
  }
  function end() {
    for (const socket of [frontend, status]) socket.destroy();
    return stop(...Object.values(processes));
  }
  return { processes, frontend, end };
}

console.log("\nWatching the daemon's memory (a minute)…");
for (let count = 1; count < STARTS; count++) await (await settled()).end();
const { processes, frontend, end } = await settled();

for (let count = 0; count < REQUESTS; count++) {
  const caller = pkexec();
  await once(frontend, "password_request");
  frontend.send("cancel_authorization");
  await ended(caller);
}
await sleep(COLLECTED_MS);
report("Idle private memory", "MB", own);
report("Idle resident memory", "MB", resident);
report(`Private memory after ${REQUESTS} requests`, "MB", { ours: [megabytes(processes.ours, "RssAnon")] });
await end();
