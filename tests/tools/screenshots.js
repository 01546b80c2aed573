// Draws every state of the dialog into out/screenshots/, and the README's pictures into docs/images/.
import { setTimeout as sleep } from "node:timers/promises";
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
import { withDesktop } from "./with-desktop.js";

const MARGIN = 28;
/** The Probe reports a state before it and the scrim are drawn. */
const DRAW_MS = 700;
const README = "docs/images";
const says =
  (pattern) =>
  ({ texts }) =>
    texts.some((text) => pattern.test(text));
const ready = ({ ready, active }) => ready && active;

await withDesktop(async (desktop) => {
  async function scene(
    { pam = PASSWORD_ONLY, env, ask = () => desktop.pkexec("apt", "install", "htop") },
    play,
  ) {
    await desktop.pam(pam);
    const { seen } = desktop.shell("/opt/test/shells/dialog.qml", env);
    await seen.latest(({ connected }) => connected);
    ask();
    async function shoot(name, when, folder) {
      await seen.latest(when);
      await sleep(DRAW_MS);
      const { box } = await seen.latest(when);
      const around = {
        x: box.x - MARGIN,
        y: box.y - MARGIN,
        width: box.width + 2 * MARGIN,
        height: box.height + 2 * MARGIN,
      };
      console.log(await desktop.screenshot(name, { box: around, folder }));
    }
    await play(shoot, seen);
    await desktop.cleanUp();
  }
  const fromBash = () => desktop.spawn(["bash", "-c", "pkexec apt install htop; exit"]);

  await scene({ ask: fromBash }, async (shoot, seen) => {
    await seen.latest(ready);
    await desktop.type("a password");
    await shoot("dialog-dark", ({ field }) => field.text === "a password", README);
    await desktop.type("", "Return");
    await shoot("wrong-password", (now) => ready(now) && says(/Wrong/)(now));
    await desktop.type("CAPS", "Tab", "space");
    await shoot("revealed-caps-lock", ({ field }) => !field.hidden);
  });
  await scene(
    {
      pam: stack(...device(KEY_CUE), UNIX),
      env: { LIGHT: "1" },
      ask: () => desktop.spawn(["bash", "-c", "run0 systemctl restart bluetooth; exit"]),
    },
    (shoot) => shoot("dialog-light", says(/touch/), README),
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
  await scene(
    { ask: () => desktop.pkexec("sh", "-c", `echo <b>hi</b>\n\u202egnp.exe ${"lorem ipsum ".repeat(900)}`) },
    async (shoot, seen) => {
      await seen.latest(ready);
      await desktop.user("wtype -k ISO_Left_Tab -k space -k ISO_Left_Tab -k ISO_Left_Tab -k space");
      await shoot("everything-open", says(/Vendor/));
      await desktop.user("swaymsg output '*' resolution 800x600");
      await shoot("everything-open-800x600", ({ window }) => window.height === 600);
    },
  );
});
