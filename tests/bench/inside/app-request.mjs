import { once } from "node:events";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { ended, sleep, start } from "./tools.mjs";
import { firstFrame, now } from "./wayland-trace.mjs";

const TRANSLATIONS = Array.from({ length: 80 }, (_, at) => `Comment[l${at}]=${"word ".repeat(9)}\n`).join("");

/** `timeout` stands for an app that has no unit, so that every file is read. */
export function dataFolder(count) {
  const folder = mkdtempSync("/tmp/apps-");
  mkdirSync(`${folder}/applications`);
  for (let at = 0; at < count; at++) {
    const exec = at === 0 ? "timeout" : `app${at}`;
    const entry = `[Desktop Entry]\n${TRANSLATIONS}Type=Application\nName=App ${at}\nExec=${exec}\n`;
    writeFileSync(`${folder}/applications/app${at}.desktop`, entry);
  }
  return folder;
}

async function named(status, since) {
  while (
    !(await once(status, "status", { signal: globalThis.AbortSignal.timeout(30_000) }))[0].requests[0]?.app
  );
  return now() - since;
}

/** The ms until the first frame and until the name. Other `seconds` make it a command that the agent has not seen. */
export async function askAsApp(status, seconds) {
  const since = now();
  const caller = start(["timeout", String(seconds), "pkexec", "--disable-internal-agent", "true"]);
  const [frame, name] = await Promise.all([firstFrame(since), named(status, since)]);
  status.send("cancel_authorization");
  await ended(caller);
  await sleep(400);
  return { frame, name };
}
