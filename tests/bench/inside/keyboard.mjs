// What a user waits for: from the caller's start until their terminal loses the keyboard. No agent is traced or set up.
// The arguments are the name of the session's compositor and the native agents to compare with.
import { execFileSync } from "node:child_process";
import { SOFTWARE, startDefault } from "./prompt.mjs";
import { median, report, row, tableFor } from "./report.mjs";
import { openTerminal } from "./terminal.mjs";
import { atRest, pkexec, rotated, sleep, SLOWNESS, start, stop } from "./tools.mjs";
import { now } from "./wayland-trace.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 6);
const REQUESTS = 4;
const [compositor, ...nativeNames] = process.argv.slice(2);
const PROGRAMS = {
  "mate-polkit": /^\/usr\/lib.*agent-1$/m,
  hyprpolkitagent: /^\/usr\/lib.*\/hyprpolkitagent$/m,
};

function native(name) {
  const [program] = execFileSync("dpkg", ["-L", name], { encoding: "utf8" }).match(PROGRAMS[name]);
  return () => atRest(start([program], { env: { ...process.env, ...SOFTWARE } }));
}

const AGENTS = {
  ...Object.fromEntries(nativeNames.map((name) => [name, native(name)])),
  ours: startDefault,
};
const [first, later] = [tableFor(AGENTS), tableFor(AGENTS)];

console.log(`\nTiming the keyboard on ${compositor} (${ROUNDS} rounds)…`);
const terminal = await openTerminal();
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, begin] of rotated(Object.entries(AGENTS), round)) {
    const agent = await begin();
    const waits = [];
    while (waits.length <= REQUESTS) {
      const since = now();
      const caller = pkexec();
      waits.push((await terminal.when("lost")) - since);
      await sleep(200 * SLOWNESS);
      await Promise.all([terminal.when("gained"), stop(caller)]);
      // Uneven, so that no agent keeps step with the screen's refresh.
      await sleep(300 * SLOWNESS + Math.random() * 17);
    }
    first[name].push(waits[0]);
    later[name].push(waits.slice(1));
    await stop(agent);
  }
}
await terminal.close();

const { ours, ...natives } = later;
const [[quicker, base]] = Object.entries(natives).sort(([, a], [, b]) => median(a) - median(b));
report("Caller starts → the dialog has the keyboard", "ms", later);
report("The same, first request after the agent starts", "ms", first);
row(`Caller starts → the dialog has the keyboard, on ${compositor}`, "ms", ours, { [quicker]: base });
