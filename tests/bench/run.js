// Runs the measurements of the table in docs/performance.md, or those that are named (npm run bench -- start idle), or `all`.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { withDesktop } from "../tools/with-desktop.js";
import { helpers } from "./helpers.js";
import { inSession, prepareBench, printTable } from "./in-session.js";
import { recovery } from "./recovery.js";

const NATIVE_AGENTS = ["mate-polkit", "hyprpolkitagent"];
const TABLE = ["keyboard", "keyboard-labwc", "dialogs", "naming", "no-shell", "start", "idle"];
const IN_CONTAINER = [...TABLE, "daemon", "waiting", "helpers", "apps", "requests", "sudo", "recovery"];
const IN_VIRTUAL_MACHINE = "keyboard-hyprland";
const MEASUREMENTS = [...IN_CONTAINER, IN_VIRTUAL_MACHINE];

async function logInTo(desktop, compositor) {
  await desktop.logout();
  await desktop.root(`echo COMPOSITOR=${compositor} > /run/desktop.env`);
  await desktop.login();
}

/** The measurements that are more than a file in inside/ which runs in the session. */
const SPECIAL = {
  helpers,
  recovery,
  keyboard: (desktop) => inSession(desktop, "keyboard", ["sway", ...NATIVE_AGENTS]),
  async "keyboard-labwc"(desktop) {
    desktop.later(() => logInTo(desktop, "sway"));
    await logInTo(desktop, "labwc");
    await inSession(desktop, "keyboard", ["labwc", ...NATIVE_AGENTS]);
  },
};

async function measureAll(desktop, names) {
  await prepareBench(desktop, `sway labwc ${NATIVE_AGENTS.join(" ")}`);
  for (const name of names) {
    await (SPECIAL[name] ?? ((on) => inSession(on, name)))(desktop).catch((error) => {
      console.error(`\nFAILED: ${name}`, error);
      process.exitCode = 1;
    });
    await desktop.cleanUp();
  }
  printTable();
}

/** It gets a process of its own, because the test desktop reads how slow its machine is when it is imported. */
function measureOnHyprland() {
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, "hyprland.js")], {
    stdio: "inherit",
    env: { ...process.env, DESKTOP_SLOWNESS: "6" },
  });
  if (status !== 0) process.exitCode = 1;
}

function wantedMeasurements(named) {
  if (named.includes("all")) return MEASUREMENTS;
  const unknown = named.find((name) => !MEASUREMENTS.includes(name));
  if (unknown) throw new Error(`${unknown} is not one of ${MEASUREMENTS.join(", ")}`);
  return named.length > 0 ? named : TABLE;
}

const wanted = wantedMeasurements(process.argv.slice(2));
const inContainer = wanted.filter((name) => IN_CONTAINER.includes(name));
console.log(`${cpus().length} cores of ${cpus()[0].model}`);
if (inContainer.length > 0)
  await withDesktop((desktop) => measureAll(desktop, inContainer), { target: "bench", install: false });
if (wanted.includes(IN_VIRTUAL_MACHINE)) measureOnHyprland();
