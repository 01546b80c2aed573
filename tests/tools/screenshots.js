// Draws every state of the dialog into out/screenshots/, and the README's pictures into docs/images/.
import { setTimeout as sleep } from "node:timers/promises";
import { AGENT, SOCKETS } from "../desktop/desktop.js";
import { SAMPLES } from "../desktop/palettes.js";
import {
  device,
  faillock,
  FINGER_CUE,
  KEY_CUE,
  PASSWORD_ONLY,
  SILENT_SUCCESS,
  stack,
  UNIX,
} from "../desktop/stacks.js";
import { react } from "../desktop/typist.js";
import { withDesktop } from "./with-desktop.js";

const MARGIN = 28;
/** The Probe reports a state before it and the scrim are drawn. */
const DRAW_MS = 700;
const README = "docs/images";
/** The README's four: a source, and a wallpaper to go with it. */
const PALETTES = { dms: "#8f6aa6", omarchy: "#f0c890", "illogical-impulse": "#e4c4f0", pywal: "#3f8f92" };
const SCRIPT = `set -e
cd /srv/app
for file in *.conf; do
\tcp "$file" /etc/sudoers.d/
done
systemctl daemon-reload && systemctl restart app.service`;
const grown = ({ x, y, width, height }) => ({
  x: x - MARGIN,
  y: y - MARGIN,
  width: width + 2 * MARGIN,
  height: height + 2 * MARGIN,
});
const says =
  (pattern) =>
  ({ texts }) =>
    texts.some((text) => pattern.test(text));
const ready = ({ ready, active }) => ready && active;

/** One request, left open while each palette is written where its program would write it. */
async function palettes(desktop, ask) {
  const wallpaper = (colour) => desktop.user(`swaymsg "output * bg '${colour}' solid_color"`);
  const files = Object.keys(PALETTES).map((name) => `/home/demo/${SAMPLES[name].path}`);
  await desktop.user(`mkdir -p $(dirname ${files.join(" ")})`);
  await desktop.pam(PASSWORD_ONLY);
  const shell = desktop.shell("/opt/test/shells/theme.qml");
  await shell.seen.latest(({ connected }) => connected);
  ask();
  await shell.seen.latest((now) => now.active && says(/Password/)(now));
  await desktop.type("a password");

  let area;
  for (const [at, [name, colour]] of Object.entries(PALETTES).entries()) {
    await wallpaper(colour);
    await desktop.write(files[at], SAMPLES[name].text);
    await shell.seen.latest(({ surface }) => surface === SAMPLES[name].colours.surface);
    await sleep(DRAW_MS);
    const { x, y, width, height } = grown((await shell.seen.latest(({ shown }) => shown)).box);
    area ??= [x, y, width, height].map(Math.round);
    await desktop.user(`grim -g '${area[0]},${area[1]} ${area[2]}x${area[3]}' /tmp/tile-${at}.png`);
  }
  await desktop.cleanUp();

  const box = { x: 0, y: 0, width: area[2] * 2, height: area[3] * 2 };
  await desktop.user(`swaymsg output '*' resolution ${box.width}x${box.height}`);
  await desktop.shell("/opt/test/shells/tiles.qml").line(/drawn/);
  await sleep(DRAW_MS);
  console.log(await desktop.screenshot("palettes", { box, folder: README }));
  await desktop.cleanUp();
  await desktop.user("swaymsg output '*' resolution 1280x800");
  await wallpaper("#66799e");
}

await withDesktop(async (desktop) => {
  async function scene(
    { pam = PASSWORD_ONLY, env, ask = () => desktop.pkexec("apt", "install", "htop") },
    play,
  ) {
    await desktop.pam(pam);
    const { seen } = desktop.shell("/opt/test/shells/dialog.qml", env);
    // A preview's socket comes with its request.
    await seen.latest(({ connected }) => connected || env?.QUICKSHELL_POLKIT_SOCKET);
    ask();
    async function shoot(name, when, folder) {
      await seen.latest(when);
      await sleep(DRAW_MS);
      const { box } = await seen.latest(when);
      console.log(await desktop.screenshot(name, { box: grown(box), folder }));
    }
    await play(shoot, seen);
    await desktop.cleanUp();
  }
  await desktop.user("echo 'pkexec apt install htop; exit' > ~/update.sh");
  const fromScript = () => desktop.spawn(["bash", "/home/demo/update.sh"]);

  await palettes(desktop, fromScript);
  await scene(
    {
      env: { QUICKSHELL_POLKIT_SOCKET: `${SOCKETS}/preview` },
      ask: () => desktop.spawn([AGENT, "preview", "finger-or-password", "--no-dialog"]),
    },
    (shoot) =>
      shoot("finger-or-password", (now) => says(/finger/)(now) && now.field.visible && now.active, README),
  );
  await scene({ ask: fromScript }, async (shoot, seen) => {
    await seen.latest(ready);
    await react();
    await desktop.type("a password");
    await shoot("password", ({ field }) => field.text === "a password");
    await desktop.type("", "Return");
    await shoot("wrong-password", (now) => ready(now) && says(/Wrong/)(now));
    await desktop.type("CAPS", "Tab", "space");
    await shoot("revealed-caps-lock", ({ field }) => !field.hidden);
    await desktop.user("wtype -M ctrl -k o -m ctrl");
    await seen.latest(says(/^Back to/));
    await sleep(DRAW_MS);
    console.log(await desktop.screenshot("password-manager"));
  });
  await scene(
    {
      pam: stack(...device(KEY_CUE), UNIX),
      env: { LIGHT: "1" },
      ask: () => desktop.spawn(["bash", "-c", "run0 systemctl restart bluetooth; exit"]),
    },
    (shoot) => shoot("key", says(/touch/)),
  );
  await scene(
    { pam: stack(...device(FINGER_CUE), UNIX), ask: () => desktop.asker("org.example.self") },
    (shoot) => shoot("fingerprint", says(/finger/)),
  );
  await scene({ pam: stack("required pam_unix.so") }, async (shoot, seen) => {
    await seen.latest(ready);
    await desktop.type("wrong", "Return");
    await shoot("checking", says(/Checking/));
  });
  await scene({ pam: SILENT_SUCCESS }, (shoot) =>
    shoot("confirmation", (now) => says(/Allow this/)(now) && !now.guarded),
  );
  await scene(
    { pam: stack("optional pam_echo.so Logins are closed for maintenance.", "requisite pam_deny.so") },
    (shoot) => shoot("refused", says(/refused/)),
  );
  await scene(
    { pam: faillock(), env: { LIGHT: "1" }, ask: () => [1, 2, 3].map(() => desktop.pkexec()) },
    async (shoot, seen) => {
      desktop.later(() => desktop.root("faillock --user demo --reset"));
      for (const left of [/2 more/, /2 attempts/, /1 attempt/]) {
        await seen.latest((now) => ready(now) && says(left)(now));
        await desktop.type("wrong", "Return");
      }
      await shoot("locked-and-queued", (now) => ready(now) && says(/locked/)(now) && !now.guarded);
    },
  );
  for (const [name, env] of [
    ["script", {}],
    ["script-right-to-left", { LANG: "ar_EG.UTF-8" }],
  ]) {
    await scene({ env, ask: () => desktop.pkexec("bash", "-c", SCRIPT) }, (shoot) => shoot(name, ready));
  }
  await scene(
    { ask: () => desktop.pkexec("sh", "-c", `echo <b>hi</b>\n\u202egnp.exe ${"lorem ipsum ".repeat(900)}`) },
    async (shoot, seen) => {
      await seen.latest(ready);
      await desktop.user("wtype -k ISO_Left_Tab -k space -k ISO_Left_Tab -k space");
      await shoot("everything-open", says(/Vendor/));
      await desktop.user("swaymsg output '*' resolution 800x600");
      await shoot("everything-open-800x600", ({ window }) => window.height === 600);
    },
  );
});
