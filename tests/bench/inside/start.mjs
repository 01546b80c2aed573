import { row } from "./report.mjs";
import { ended, sleep, start, startAgent, stop } from "./tools.mjs";

const [bare, ours] = [[], []];
for (let round = 0; round < 15; round++) {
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
row("Start → registered", "ms", ours, { "node -e 0": bare });
