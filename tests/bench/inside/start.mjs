import { report } from "./report.mjs";
import { ended, sleep, start, startAgent, stop } from "./tools.mjs";

const [bare, ours] = [[], []];
for (let round = 0; round < 25; round++) {
  let since = performance.now();
  await ended(start(["node", "-e", "0"]));
  bare.push(performance.now() - since);
  await sleep(50);

  since = performance.now();
  const agent = await startAgent();
  ours.push(performance.now() - since);
  await stop(agent);
  await sleep(50);
}
report("Start → registered", "ms", { "node -e 0": bare, ours });
