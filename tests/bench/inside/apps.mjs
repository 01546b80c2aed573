// What naming the app costs: the first frame and the wait for the name, with few and many desktop files.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { OUR_SHELL, startTraced } from "./prompt.mjs";
import { report, tableFor } from "./report.mjs";
import { client, COLLECTED_MS, ended, megabytes, rotated, sleep, start, startAgent, stop } from "./tools.mjs";
import { firstFrame, now } from "./wayland-trace.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 4);
const REQUESTS = 4;
const TRANSLATIONS = Array.from({ length: 80 }, (_, at) => `Comment[l${at}]=${"word ".repeat(9)}\n`).join("");

/** `timeout` stands for an app that has no unit, so that every file is read. */
function dataFolder(count) {
  const folder = mkdtempSync("/tmp/apps-");
  mkdirSync(`${folder}/applications`);
  for (let at = 0; at < count; at++) {
    const exec = at === 0 ? "timeout" : `app${at}`;
    const entry = `[Desktop Entry]\n${TRANSLATIONS}Type=Application\nName=App ${at}\nExec=${exec}\n`;
    writeFileSync(`${folder}/applications/app${at}.desktop`, entry);
  }
  return folder;
}

const CASES = {
  "1 desktop file": { XDG_DATA_HOME: dataFolder(1) },
  "5,000 desktop files of 5 KB": { XDG_DATA_HOME: dataFolder(5000) },
};
const [frames, names, own] = Array.from({ length: 3 }, () => tableFor(CASES));

async function named(status, since) {
  while (!(await once(status, "status"))[0].requests[0]?.app);
  return now() - since;
}

console.log("\nNaming the app (two minutes)…");
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, env] of rotated(Object.entries(CASES), round)) {
    const agent = await startAgent({ env });
    const dialog = startTraced(OUR_SHELL);
    const status = await client("status");
    await sleep(1500);
    for (let count = 0; count < REQUESTS; count++) {
      const since = now();
      const caller = start(["timeout", "60", "pkexec", "--disable-internal-agent", "true"]);
      const [frame, wait] = await Promise.all([firstFrame(since), named(status, since)]);
      frames[name].push(frame);
      names[name].push(wait);
      status.send("cancel_authorization");
      await ended(caller);
      await sleep(400);
    }
    await sleep(COLLECTED_MS);
    own[name].push(megabytes(agent, "RssAnon"));
    status.destroy();
    await stop(dialog, agent);
  }
}
for (const { XDG_DATA_HOME } of Object.values(CASES)) rmSync(XDG_DATA_HOME, { recursive: true });
report("Caller starts → first frame", "ms", frames);
report("Caller starts → the app is named", "ms", names);
report("The agent's private memory afterwards", "MB", own);
