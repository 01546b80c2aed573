// What the default set-up costs while nothing happens: the agent, and the dialog that it keeps loaded.
import { readdirSync } from "node:fs";
import { startDefault } from "./prompt.mjs";
import { report, tableRow } from "./report.mjs";
import { COLLECTED_MS, field, megabytes, sleep, start, stop, withDescendants } from "./tools.mjs";

/** V8 looks at its heap a few times more, and then sleeps. */
const DOZE_MS = 15_000;
const WATCH_MS = 60_000;

function wakeUps({ pid }) {
  const threads = readdirSync(`/proc/${pid}/task`).map((thread) => `/proc/${pid}/task/${thread}/status`);
  return threads.reduce((sum, path) => sum + field(path, "voluntary_ctxt_switches"), 0);
}

console.log("\nWatching the idle agent (90 seconds)…");
const bare = start(["node", "-e", "setInterval(() => {}, 1e9)"]);
const agent = await startDefault();
await sleep(COLLECTED_MS + DOZE_MS);
const children = withDescendants([agent]).filter(({ pid }) => pid !== agent.pid);
const total = (processes, measure) => processes.reduce((sum, one) => sum + measure(one), 0);
const both = (measure) => [measure(agent), total(children, measure)];

const before = both(wakeUps);
await sleep(WATCH_MS);
const woken = both(wakeUps).map((count, at) => count - before[at]);
const [own, dialogs] = both((one) => megabytes(one, "RssAnon"));
report("Idle private memory", "MB", { "bare Node": [megabytes(bare, "RssAnon")], "the agent": [own] });
const parts = `${(own + dialogs).toFixed(1)} MB: agent ${own.toFixed(1)}, dialog ${dialogs.toFixed(1)}`;
tableRow("Private memory of the default set-up, dialog included", parts, "", "");
tableRow("Wake-ups in an idle minute", `agent ${woken[0]}, dialog ${woken[1]}`, "", "");
await stop(bare, agent);
