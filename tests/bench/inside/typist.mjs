// Our agent and dialog, for ../helpers.js. One line of input starts a request, and the next is typed as its answer.
import { createInterface } from "node:readline";
import { ask, OUR_SHELL, startTraced } from "./prompt.mjs";
import { sleep, startAgent, stop } from "./tools.mjs";

const processes = [await startAgent(), startTraced(OUR_SHELL)];
await sleep(1500);
let prompt;
for await (const line of createInterface({ input: process.stdin })) {
  if (prompt) console.log(`took ${await prompt.answer(line)}`);
  prompt = prompt ? undefined : await ask();
  if (prompt) console.log("shown");
}
await stop(...processes);
