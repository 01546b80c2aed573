// Runs the measurements of inside/ in a desktop's session, and gathers the rows that they print for the final table.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { PASSWORD } from "../desktop/desktop.js";
import { SLOWNESS } from "../desktop/feed.js";

const rows = [];

export async function prepareBench(desktop, packages) {
  const archive = execFileSync("tar", ["-c", "-C", join(import.meta.dirname, "inside"), "."]);
  await desktop.root(
    "mkdir /mnt/control/bench && cd /mnt/control/bench && tar -xo && chmod -R a+rwX .",
    archive,
  );
  console.log(await desktop.root(`dpkg-query -W nodejs polkitd quickshell ${packages}`));
  // Some agents ask for the first admin that polkitd lists.
  await desktop.root("gpasswd -d other sudo");
}

export async function inSession(desktop, name, args = []) {
  const env = { ROUNDS: process.env.ROUNDS, SLOWNESS: String(SLOWNESS) };
  const measurement = desktop
    .spawn(["node", `/mnt/control/bench/${name}.mjs`, ...args], { env })
    .write(PASSWORD.demo)
    .write(null);
  measurement.onLine = (line) => (line.startsWith("| ") ? rows.push(line) : console.log(line));
  if ((await measurement.exit) !== 0) throw new Error(`${name} failed`);
}

export function printTable() {
  if (rows.length > 0)
    console.log(["\n| Measure | Ours | Beside | Ratio |", "|---|---|---|---|", ...rows].join("\n"));
  console.log(`\nThat took ${Math.round(process.uptime())} s. Brackets hold 95% confidence intervals.`);
}
