// Draws the card for each of the programs that people really get prompts from, into out/screenshots/clients/.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Desktop } from "../desktop/desktop.js";
import { startEngine } from "../desktop/engine.js";
import { takeSeat } from "../desktop/seat.js";
import { prepare, REPO } from "../desktop/stage.js";
import { PASSWORD_ONLY } from "../desktop/stacks.js";

/** The app's name and the icons come after the first frame. */
const LATE_MS = 1500;
const MARGIN = 16;
const CLIENTS = {
  pkexec: "pkexec apt install htop",
  downloads: "PATH=~/Downloads:$PATH pkexec apt update",
  "three-warnings": "pkexec env LD_PRELOAD=libm.so.6 ~/Downloads/bash",
  script: "~/Downloads/deploy.sh",
  "inline-script": "pkexec bash -c $'set -e\\napt update\\napt install --yes htop'",
  "relative-path": "cd /etc/polkit-1; run0 rm -rf ./nothing",
  systemctl: "systemctl restart cron",
  timedatectl: "timedatectl set-timezone Europe/Oslo",
  machinectl: "machinectl shell guest@",
  run0: "run0 cat /etc/shadow",
  "run0-property": "run0 -u guest --property=ExecStartPre=+/tmp/x id",
  "systemd-run": "systemd-run --uid=guest id",
  udisksctl: "udisksctl loop-setup -f ~/Downloads/disk.img",
  nmcli: "nmcli general hostname example",
  flatpak: "flatpak remote-add --system --no-gpg-verify example file:///nonexistent",
  pkcon: "pkcon repo-disable example",
  gparted: "gparted",
};
const PREPARE = `mkdir -p ~/Downloads && cd ~/Downloads && cp /bin/true apt && cp /bin/true bash && truncate -s 1M disk.img
  printf '#!/bin/sh\\ntimeout 60 pkexec --user guest id\\nexit\\n' > deploy.sh && chmod +x deploy.sh`;
/** These are allowed at a seat with no prompt. */
const ASK_ALWAYS = `polkit.addRule(function (action) {
  if (/udisks2\\.loop-setup|Flatpak\\.configure|NetworkManager\\.settings/.test(action.id)) return polkit.Result.AUTH_ADMIN_KEEP;
});`;

async function shoot(desktop, seen, name, command) {
  const terminal = desktop.spawn(["foot", "bash", "-c", `${command} 2>~/errors; exit`]);
  const shown = seen.latest((now) => now.shown && now.active).catch(() => false);
  if (!(await Promise.race([shown, terminal.exit.then(() => false)])))
    return console.log(`${name}: no prompt. ${await desktop.user("cat ~/errors")}`);
  await sleep(LATE_MS);
  const { x, y, width, height } = seen.items.at(-1).box;
  const box = { x: x - MARGIN, y: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
  console.log(await desktop.screenshot(name, { folder: "out/screenshots/clients", box }));
  await terminal.kill();
  await desktop.user("quickshell-polkit-agent cancel --all");
  await seen.latest((now) => !now.shown);
}

const engine = await startEngine();
const image = engine.derive("clients", join(REPO, "tests/tools/clients/Containerfile"));
engine.stop();
const cleanUp = await prepare();
process.env.DESKTOP_IMAGE = image;
let desktop;
try {
  desktop = await Desktop.boot();
  await takeSeat(desktop);
  await desktop.pam(PASSWORD_ONLY);
  await desktop.write("/etc/polkit-1/rules.d/00-ask.rules", ASK_ALWAYS);
  await desktop.user(PREPARE);
  const { seen } = desktop.shell("/opt/test/shells/dialog.qml");
  await seen.latest(({ connected }) => connected);
  const wanted = process.argv.slice(2);
  for (const [name, command] of Object.entries(CLIENTS))
    if (wanted.length === 0 || wanted.includes(name)) await shoot(desktop, seen, name, command);
} finally {
  await desktop?.stop();
  cleanUp();
}
