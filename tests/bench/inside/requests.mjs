// The agent's own share of a request, alone and in a queue.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { report } from "./report.mjs";
import { client, ended, HERE, pkexec, rotated, sleep, startAgent, stop } from "./tools.mjs";

const plain = await startAgent();
const [node, ...args] = readFileSync(`/proc/${plain.pid}/cmdline`, "utf8").split("\0").slice(0, -1);
await stop(plain);
const agent = await startAgent({ command: [node, "--expose-gc", "--require", `${HERE}/probe.cjs`, ...args] });
agent.lines.on("line", (line) => agent.emit(...line.split(" ", 2)));
const frontend = await client();

const shown = [];
for (let count = 0; count < 100; count++) {
  const caller = pkexec();
  const [[elapsed]] = await Promise.all([once(agent, "shown"), once(frontend, "password_request")]);
  shown.push(Number(elapsed));
  frontend.send("cancel_authorization");
  await ended(caller);
  await sleep(30);
}
report("BeginAuthentication received → show_auth_dialog written", "ms", { ours: shown });

const cpuMs = () => Number(readFileSync(`/proc/${agent.pid}/schedstat`, "utf8").split(" ")[0]) / 1e6;
const heap = async () => Number((await Promise.all([once(agent, "heap"), agent.kill("SIGUSR2")]))[0][0]);

async function queue(length) {
  const [heapBefore, cpuBefore] = [await heap(), cpuMs()];
  const callers = [pkexec()];
  await once(frontend, "password_request");
  while (callers.length < length) {
    callers.push(pkexec());
    await once(frontend, "request_updated");
  }
  const [filling, heapFull, cpuFull] = [cpuMs() - cpuBefore, await heap(), cpuMs()];
  for (const caller of callers) {
    frontend.send("cancel_authorization");
    await Promise.all([ended(caller), caller === callers.at(-1) || once(frontend, "password_request")]);
  }
  await sleep(100);
  return [(filling + cpuMs() - cpuFull) / length, (heapFull - heapBefore) / length];
}

const [time, memory] = [{}, {}];
for (let round = 0; round < 4; round++) {
  for (const length of rotated([6, 64], round)) {
    const [ms, kilobytes] = await queue(length);
    (time[`${length} queued`] ??= []).push(ms);
    (memory[`${length} queued`] ??= []).push(kilobytes);
  }
}
report("The agent's CPU time per request", "ms", time);
report("The agent's heap per request", "KB", memory);
frontend.destroy();
await stop(agent);
