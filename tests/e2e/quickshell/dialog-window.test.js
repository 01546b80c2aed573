import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { lock } from "../../desktop/locker.js";
import { eventually } from "../../desktop/remote.js";
import { desktop, dialog, expectGranted, ready, shell, useDesktop } from "../setup.js";
import { outputs, secondOutput, typist, useTypist } from "./person.js";

useDesktop();
useTypist();

const [SURFACE, WALLPAPER] = ["1d2029", "66799e"];

async function focusSecondOutput() {
  const name = await secondOutput();
  await desktop.user(`swaymsg focus output ${name}`);
  return name;
}

test("it opens on the focused one of two outputs", async () => {
  const { seen } = await shell();
  for (const name of [await focusSecondOutput(), "HEADLESS-1"]) {
    await desktop.user(`swaymsg focus output ${name}`);
    const pkexec = desktop.pkexec();
    await seen.latest((now) => ready(now) && now.screen === name);
    const { rect } = (await outputs()).find((output) => output.name === name);
    await eventually(
      async () => (await desktop.colourAt(rect.x + rect.width / 2 - 235, rect.height / 2)) === SURFACE,
    );
    await eventually(async () => (await desktop.colourAt(rect.x, 0)) !== WALLPAPER);
    await typist.answer(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
    await seen.latest(({ shown }) => !shown);
    await eventually(async () => (await desktop.colourAt(rect.x, 0)) === WALLPAPER);
  }
});

test("it survives its monitor being unplugged mid-password", async () => {
  const name = await focusSecondOutput();
  const { seen, pkexec } = await dialog();
  await typist.answer(PASSWORD.demo.slice(0, 5));
  await seen.latest(({ screen, field }) => screen === name && field.text.length === 5);
  await desktop.user(`swaymsg output ${name} unplug`);
  await seen.next(({ field, active }) => field.text.length === 5 && !active);
  await seen.latest(
    (now) => ready(now) && now.shown && now.screen === "HEADLESS-1" && now.window.height === 800,
  );
  await typist.answer(PASSWORD.demo.slice(5), "Return");
  await expectGranted(pkexec);
});

test("unplugged and locked at once, it keeps no text", async () => {
  const name = await focusSecondOutput();
  const { running, seen } = await dialog();
  await typist.answer(PASSWORD.demo.slice(0, 5));
  await seen.latest(({ field }) => field.text.length === 5);
  await desktop.user(`kill -STOP ${running.pid}`);
  const locker = await lock(desktop);
  await desktop.user(`swaymsg output ${name} unplug; kill -CONT ${running.pid}`);
  await seen.latest(({ field }) => field.text === "");
  await locker.unlock();
  expect((await seen.latest(ready)).field.text).toBe("");
});

test("a window that opens mid-password gets none of it", async () => {
  const { seen, pkexec } = await dialog();
  await typist.answer(PASSWORD.demo.slice(0, 5));
  const terminal = desktop.spawn(["foot", "sh", "-c", "head -n 1 > /home/demo/caught"]);
  await eventually(async () => (await desktop.user("swaymsg -t get_tree")).includes('"app_id": "foot"'));
  await typist.answer(PASSWORD.demo.slice(5), "Return");
  await expectGranted(pkexec);
  await seen.latest(({ shown }) => !shown);
  await desktop.type("after", "Return");
  await terminal.exit;
  expect(await desktop.user("cat /home/demo/caught")).toBe("after");
});

test("the prompt comes back in a shell that is killed and started again", async () => {
  await desktop.configure("bundled_dialog = false\nfrontend_wait_seconds = 60");
  const first = await dialog();
  const { cookie } = first.seen.items.at(-1);
  await first.running.kill();
  const { seen } = await shell();
  expect((await seen.latest(ready)).cookie).toBe(cookie);
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(first.pkexec);
});

test("the prompt carries on through a hot reload", async () => {
  const path = "/opt/test/shells/dialog.qml";
  const source = await desktop.user(`cat ${path}`);
  await desktop.write(path, source);
  const { seen, pkexec } = await dialog();
  await desktop.root(
    `cat > ${path}`,
    source.replace("id: dialog\n", 'id: dialog\nstrings.title: "Reloaded"\n'),
  );
  await seen.latest((now) => ready(now) && now.texts[0] === "Reloaded");
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("on OpenGL it grants too", async () => {
  const { seen } = await shell(undefined, { QT_QUICK_BACKEND: "rhi" });
  const pkexec = desktop.pkexec();
  await seen.latest(ready);
  await eventually(async () => (await desktop.colourAt(0, 0)) !== WALLPAPER);
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("on X11 it is an ordinary window", async () => {
  const { seen } = await shell(undefined, { QT_QPA_PLATFORM: "xcb", WAYLAND_DISPLAY: "" });
  for (let round = 0; round < 2; round++) {
    const pkexec = desktop.pkexec();
    expect((await seen.latest(ready)).window.width).toBe(490);
    expect(await desktop.user("xdotool getactivewindow getwindowname")).toBe("Authentication required");
    await typist.answer(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
    await seen.latest(({ shown }) => !shown);
  }
});
