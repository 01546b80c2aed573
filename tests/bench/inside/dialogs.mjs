// Each agent in turn holds the session, and a real pkexec is answered by typing into its dialog.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { ask, OUR_SHELL, startTraced, tracingPath } from "./prompt.mjs";
import { report, tableFor } from "./report.mjs";
import {
  AGENT,
  HERE,
  megabytes,
  rotated,
  RUNTIME,
  sleep,
  startAgent,
  stop,
  withDescendants,
} from "./tools.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 12);
const REQUESTS = 3;
const SETTLE_MS = 1500;
const password = readFileSync(0);
const program = (name, pattern) => execFileSync("dpkg", ["-L", name], { encoding: "utf8" }).match(pattern)[0];

async function keptLoaded() {
  mkdirSync(`${RUNTIME}/kept/${AGENT}`, { recursive: true });
  writeFileSync(`${RUNTIME}/kept/${AGENT}/config.toml`, "keep_dialog_loaded = true\n");
  const agent = await startAgent({ env: { ...tracingPath(), XDG_CONFIG_HOME: `${RUNTIME}/kept` } });
  // It waits this long for a shell before it starts its own.
  await sleep(1000);
  return [agent];
}

/** The targets are about the first two, so the others run in every third round. */
const AGENTS = {
  "Quickshell's built-in": () => [startTraced(["quickshell", "-p", `${HERE}/built-in.qml`])],
  ours: async () => [await startAgent(), startTraced(OUR_SHELL)],
  "ours, keep_dialog_loaded": keptLoaded,
  "mate-polkit": () => [startTraced([program("mate-polkit", /^\/usr\/lib.*agent-1$/m)])],
  hyprpolkitagent: () => [startTraced([program("hyprpolkitagent", /^\/usr\/lib.*\/hyprpolkitagent$/m)])],
};
const tables = Array.from({ length: 8 }, () => tableFor(AGENTS));
const [first, firstDrawing, later, laterDrawing, keyboard, enter, resident, own] = tables;

console.log("\nTiming the dialogs (five minutes)…");
for (let round = 0; round < ROUNDS; round++) {
  const turns = Object.entries(AGENTS).filter((_, at) => at < 2 || at - 2 === round % 3);
  for (const [name, begin] of rotated(turns, round + Math.floor(round / 3))) {
    const processes = await begin();
    await sleep(SETTLE_MS);
    const total = (field) => withDescendants(processes).reduce((sum, one) => sum + megabytes(one, field), 0);
    resident[name].push(total("VmRSS"));
    own[name].push(total("RssAnon"));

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
    await stop(...processes);
  }
  console.log(`  round ${round + 1} of ${ROUNDS}`);
}
report("Caller starts → first frame", "ms", later);
report("Of that, opening the window and drawing", "ms", laterDrawing);
report("The same, first request after the agent starts", "ms", first);
report("Of that, opening the window and drawing", "ms", firstDrawing);
report("First frame → the dialog holds the keyboard", "ms", keyboard, { ratios: false });
report("Enter → caller exits", "ms", enter);
report("Resident memory before any request, Quickshell included", "MB", resident);
report("Private memory before any request, Quickshell included", "MB", own);
