// The CPU time that an open prompt takes while nobody types, with every program that it starts.
import { startDefault } from "./prompt.mjs";
import { report } from "./report.mjs";
import { cpuMsUnder, pkexec, sleep, stop } from "./tools.mjs";

const WINDOWS = 10;
const WINDOW_MS = 4000;

console.log("\nLeaving a prompt open (45 seconds)…");
const processes = [await startDefault()];
const caller = pkexec(60_000);
await sleep(2500);
const shares = [];
while (shares.length < WINDOWS) {
  const before = cpuMsUnder(processes);
  await sleep(WINDOW_MS);
  shares.push((100 * (cpuMsUnder(processes) - before)) / WINDOW_MS);
}
if (caller.exitCode !== null) throw new Error("the prompt did not stay open");
await stop(caller, ...processes);
report("CPU while a prompt waits", "% of a core", { "agent and dialog": shares });
