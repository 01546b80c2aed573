// What the agent costs while nothing happens, before and after 1,000 requests.
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { client, ended, field, megabytes, pkexec, report, sleep, start, startAgent, stop } from "./tools.mjs";

/** V8 collects garbage a few times after a burst of work, and then sleeps. */
const SETTLE_MS = 20_000;

function wakeUps({ pid }) {
  const threads = readdirSync(`/proc/${pid}/task`).map((thread) => `/proc/${pid}/task/${thread}/status`);
  return threads.reduce((sum, path) => sum + field(path, "voluntary_ctxt_switches"), 0);
}

console.log("\nWatching the idle agent (about five minutes)…");
const bare = start(["node", "-e", "setInterval(() => {}, 1e9)"]);
const agent = await startAgent();
const [frontend, status] = [await client(), await client("status")];
await sleep(SETTLE_MS);
const before = [bare, agent].map(wakeUps);
await sleep(60_000);
report("Wake-ups in an idle minute", "count", {
  "bare Node": [wakeUps(bare) - before[0]],
  ours: [wakeUps(agent) - before[1]],
});
const [anonymous, resident] = ["RssAnon", "VmRSS"].map((name) => ({
  "bare Node": [megabytes(bare, name)],
  ours: [megabytes(agent, name)],
}));

for (let count = 0; count < 1000; count++) {
  const caller = pkexec();
  await once(frontend, "password_request");
  frontend.send("cancel_authorization");
  await ended(caller);
}
await sleep(SETTLE_MS);
report("Idle private memory", "MB", {
  ...anonymous,
  "ours, after 1,000 requests": [megabytes(agent, "RssAnon")],
});
report("Idle resident memory", "MB", resident);
for (const socket of [frontend, status]) socket.destroy();
await stop(agent, bare);
