// Each agent in turn holds the session, and a real pkexec is answered by typing into its dialog.
import { readFileSync } from "node:fs";
import { ask, startDefault, startTraced, tracingPath } from "./prompt.mjs";
import { report, row, tableFor } from "./report.mjs";
import { atRest, HERE, rotated, stop } from "./tools.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 8);
const REQUESTS = 2;
const password = readFileSync(0);

const AGENTS = {
  "Quickshell's built-in": () => atRest(startTraced(["quickshell", "-p", `${HERE}/built-in.qml`])),
  ours: () => startDefault(tracingPath()),
};
const tables = Array.from({ length: 6 }, () => tableFor(AGENTS));
const [first, firstDrawing, later, laterDrawing, keyboard, enter] = tables;

console.log("\nTiming the dialogs (100 seconds)…");
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, begin] of rotated(Object.entries(AGENTS), round)) {
    const agent = await begin();
    const prompts = [];
    while (prompts.length <= REQUESTS) {
      const prompt = await ask();
      prompts.push({ ...prompt, enter: await prompt.answer(password) });
    }
    first[name].push(prompts[0].frame);
    firstDrawing[name].push(prompts[0].drawing);
    later[name].push(prompts.slice(1).map((prompt) => prompt.frame));
    laterDrawing[name].push(prompts.slice(1).map((prompt) => prompt.drawing));
    keyboard[name].push(prompts.map((prompt) => prompt.keyboard));
    enter[name].push(prompts.map((prompt) => prompt.enter));
    await stop(agent);
  }
}
report("Opening the window and drawing", "ms", laterDrawing);
report("The same, first request after the agent starts", "ms", firstDrawing);
report("First frame → the dialog holds the keyboard", "ms", keyboard, { ratios: false });
for (const [title, { ours, ...builtIn }] of [
  ["Caller starts → first frame", later],
  ["The same, first request", first],
  ["Enter → caller exits", enter],
])
  row(title, "ms", ours, builtIn);
