// The time from a call of our sudo to its card, beside a bare pkexec and a start of Node.
import { once } from "node:events";
import { execFileSync } from "node:child_process";
import { median, report, row, tableFor, tableRow } from "./report.mjs";
import { AGENT, client, ended, rotated, sleep, start, startAgent, stop } from "./tools.mjs";

const ROUNDS = Number(process.env.ROUNDS) || 40;
const agent = await startAgent();
const frontend = await client();
const wrapped = execFileSync(AGENT, ["wrap", "--", "sh", "-c", "command -v sudo"], {
  encoding: "utf8",
}).trim();

/** Standard error is a pipe of its own, as a tool gives it, which is the slower case for our sudo. */
async function untilCard(command) {
  const started = performance.now();
  const caller = start(command, { stdio: ["ignore", "ignore", "pipe"] });
  const prompted = once(frontend, "password_request");
  await once(frontend, "show_auth_dialog");
  const took = performance.now() - started;
  await prompted;
  frontend.send("cancel_authorization");
  await ended(caller);
  return took;
}

async function untilExit(command) {
  const started = performance.now();
  await ended(start(command));
  return performance.now() - started;
}

const cases = {
  "bare pkexec": () => untilCard(["pkexec", "--disable-internal-agent", "true"]),
  "a start of Node": () => untilExit(["node", "-e", "0"]),
  [`${AGENT} sudo`]: () => untilCard([AGENT, "sudo", "true"]),
  "sudo under wrap": () => untilCard([wrapped, "true"]),
};
const samples = tableFor(cases);
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, measure] of rotated(Object.entries(cases), round)) {
    samples[name].push(await measure());
    await sleep(30);
  }
}
report("Call → show_auth_dialog received", "ms", samples);

const bare = samples["bare pkexec"];
const node = median(samples["a start of Node"]);
for (const name of [`${AGENT} sudo`, "sudo under wrap"]) {
  row(`${name} → card`, "ms", samples[name], { "bare pkexec": bare });
  const starts = (median(samples[name]) - median(bare)) / node;
  tableRow(
    `${name}, over a bare pkexec`,
    `${starts.toFixed(2)} starts of Node`,
    `one start: ${node.toFixed(1)} ms`,
    "",
  );
}
frontend.destroy();
await stop(agent);
