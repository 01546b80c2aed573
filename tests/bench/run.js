// Runs measurements in the test desktop: those of the table, or those named (npm run bench -- start idle), or `all`.
import { chmodSync, cpSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { PASSWORD } from "../desktop/desktop.js";
import { withDesktop } from "../tools/with-desktop.js";
import { helpers } from "./helpers.js";
import { recovery } from "./recovery.js";

const AS_ROOT = { helpers, recovery };
const TABLE = ["keyboard", "dialogs", "naming", "no-shell", "start", "idle"];
const MEASUREMENTS = [...TABLE, "daemon", "waiting", "helpers", "apps", "requests", "recovery"];
const named = process.argv.slice(2);
const wanted = named.includes("all") ? MEASUREMENTS : named.length > 0 ? named : TABLE;
const rows = [];
const unknown = wanted.find((name) => !MEASUREMENTS.includes(name));
if (unknown) throw new Error(`${unknown} is not one of ${MEASUREMENTS.join(", ")}`);

async function inSession(desktop, name) {
  const measurement = desktop
    .spawn(["node", `/mnt/control/bench/${name}.mjs`], { env: { ROUNDS: process.env.ROUNDS } })
    .write(PASSWORD.demo)
    .write(null);
  measurement.onLine = (line) => (line.startsWith("| ") ? rows.push(line) : console.log(line));
  if ((await measurement.exit) !== 0) throw new Error(`${name} failed`);
}

await withDesktop(
  async (desktop) => {
    const copy = join(desktop.folder, "control", "bench");
    cpSync(new URL("inside", import.meta.url), copy, { recursive: true });
    chmodSync(copy, 0o755);
    console.log(`${cpus().length} cores of ${cpus()[0].model}`);
    console.log(
      await desktop.root("dpkg-query -W nodejs polkitd quickshell hyprpolkitagent mate-polkit sway"),
    );
    // Some agents ask for the first admin that polkitd lists.
    await desktop.root("gpasswd -d other sudo");
    for (const name of wanted) {
      await (AS_ROOT[name] ?? inSession)(desktop, name).catch((error) => {
        console.error(`\nFAILED: ${name}`, error);
        process.exitCode = 1;
      });
      await desktop.cleanUp();
    }
    if (rows.length > 0)
      console.log(["\n| Measure | Ours | Beside | Ratio |", "|---|---|---|---|", ...rows].join("\n"));
    console.log(`\nThat took ${Math.round(process.uptime())} s. Brackets hold 95% confidence intervals.`);
  },
  { target: "bench", install: false },
);
