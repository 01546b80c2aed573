// What naming the app costs: the first frame, the wait for the name and idle memory, with few and many desktop files.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import {
  AGENT,
  client,
  ended,
  megabytes,
  report,
  rotated,
  sleep,
  start,
  startAgent,
  stop,
} from "./tools.mjs";
import { firstFrame, now, TRACE } from "./wayland-trace.mjs";

process.env.QT_QUICK_BACKEND = "software";

const ROUNDS = Number(process.env.ROUNDS ?? 4);
const REQUESTS = 6;
/** The agent collects its garbage five seconds after the last request. */
const SETTLE_MS = 7000;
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
const table = () => Object.fromEntries(Object.keys(CASES).map((name) => [name, []]));
const [frames, names, memory] = [table(), table(), table()];

async function named(status, since) {
  while (!(await once(status, "status"))[0].requests[0]?.app);
  return now() - since;
}

console.log("\nNaming the app (about three minutes)…");
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, env] of rotated(Object.entries(CASES), round)) {
    const agent = await startAgent({ command: [AGENT, "run"], env });
    const dialog = start(["quickshell", "-p", "/opt/agent/quickshell/shell.qml"], {
      stdio: ["ignore", "ignore", openSync(TRACE, "w")],
      env: { ...process.env, WAYLAND_DEBUG: "client" },
    });
    const status = await client("status");
    await sleep(2500);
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
    await sleep(SETTLE_MS);
    memory[name].push(megabytes(agent, "RssAnon"));
    status.destroy();
    await stop(dialog, agent);
  }
}
for (const { XDG_DATA_HOME } of Object.values(CASES)) rmSync(XDG_DATA_HOME, { recursive: true });
report("Caller starts → first frame", "ms", frames);
report("Caller starts → the app is named", "ms", names);
report("Idle private memory afterwards", "MB", memory);
