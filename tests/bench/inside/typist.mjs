// Our agent and dialog, for ../helpers.js. One line of input starts a request, and the next is typed as its answer.
import { createInterface } from "node:readline";
import { ask, startDefault, tracingPath } from "./prompt.mjs";
import { stop } from "./tools.mjs";

const agent = await startDefault(tracingPath());
let prompt;
for await (const line of createInterface({ input: process.stdin })) {
  if (prompt) console.log(`took ${await prompt.answer(line)}`);
  prompt = prompt ? undefined : await ask();
  if (prompt) console.log("shown");
}
await stop(agent);
