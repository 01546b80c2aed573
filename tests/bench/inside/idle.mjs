// What the agent costs while nothing happens, before and after a run of requests.
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { report } from "./report.mjs";
import {
  client,
  COLLECTED_MS,
  ended,
  field,
  megabytes,
  pkexec,
  sleep,
  start,
  startAgent,
  stop,
} from "./tools.mjs";

const STARTS = 3;
const REQUESTS = 200;
/** V8 looks at its heap a few times more, and then sleeps. */
const DOZE_MS = 15_000;
const WATCH_MS = 60_000;

function wakeUps({ pid }) {
  const threads = readdirSync(`/proc/${pid}/task`).map((thread) => `/proc/${pid}/task/${thread}/status`);
  return threads.reduce((sum, path) => sum + field(path, "voluntary_ctxt_switches"), 0);
}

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

console.log("\nWatching the idle agent (two minutes)…");
for (let count = 1; count < STARTS; count++) await (await settled()).end();
const { processes, frontend, end } = await settled();
await sleep(DOZE_MS);
const watched = Object.entries(processes).map(([name, child]) => [name, child, wakeUps(child)]);
await sleep(WATCH_MS);
const woken = watched.map(([name, child, before]) => [name, [wakeUps(child) - before]]);
report("Wake-ups in an idle minute", "count", Object.fromEntries(woken), { ratios: false });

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
