import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { desktop, dialog, expectGranted, ready, says, shell, useDesktop } from "../setup.js";

useDesktop();

const REACH = "/opt/test/shells/reach.qml";
const WALLPAPER = "66799e";
const boxOf = ({ controls }, name) => controls.findLast((control) => control.name === name).box;

async function screenOf(size) {
  await desktop.user(`swaymsg output '*' resolution ${size}`);
  desktop.later(() => desktop.user("swaymsg output '*' resolution 1280x800"));
}

const shortcut = (key) => desktop.user(`wtype -M ctrl -k ${key} -m ctrl`);

/** The copier is a program of the session, and must not outlive the test. */
async function copy(text) {
  desktop.spawn(["wl-copy", "--foreground"]).write(text).write(null);
  await eventually(async () => (await desktop.spawn(["wl-paste", "-n"]).result()).stdout === text);
}

test.each([
  ["360x720", 14, "C.UTF-8"],
  ["360x720", 24, "de_DE.UTF-8"],
  ["800x480", 28, "ar_EG.UTF-8"],
])(
  "on %s with %i px text in %s, nothing shrinks or is cut, and Tab shows each control",
  async (size, FONT_SIZE, LANG) => {
    await screenOf(size);
    const { seen } = await shell(REACH, { FONT_SIZE, LANG });
    const pkexec = desktop.pkexec();
    desktop.pkexec();
    const first = await seen.latest((now) => ready(now) && now.waiting === 1);
    const [width, height] = size.split("x").map(Number);
    const { box } = first;
    expect([box.x >= 0, box.y >= 0, box.x + box.width <= width, box.y + box.height <= height]).not.toContain(
      false,
    );
    expect(first.layout).toMatchObject({ cut: [], smallest: FONT_SIZE - 2 });
    expect(first.layout.scrollBars).toBeLessThanOrEqual(1);
    expect(first.layout.inView).toContain(first.focus);

    const reached = [];
    for (let { focus } = first; reached.length < first.controls.length; reached.push(focus)) {
      await desktop.type("", "Tab");
      ({ focus } = await seen.latest(
        (now) => now.focus !== focus && now.layout.ring && now.layout.inView.includes(now.focus),
      ));
    }
    expect(reached.toSorted()).toEqual(first.controls.map(({ name }) => name).sort());
    await desktop.type("", "Escape");
    await pkexec.kill();
  },
);

test("wvkbd stays clear of the scrim and the card, and its keys reach the field", async () => {
  const click = await desktop.plugInPointer();
  const { seen } = await shell(REACH);
  desktop.pkexec();
  await seen.latest(ready);
  desktop.spawn("exec wvkbd-mobintl -H 450 -L 450 --bg 123456 --fg 123456 --fg-sp 123456");
  const now = await seen.latest(
    (now) => ready(now) && now.window.height === 350 && now.layout.inView.includes("Password"),
  );
  expect(now.box.y + now.box.height).toBeLessThanOrEqual(350);
  await eventually(async () => (await desktop.colourAt(640, 356)) === "123456");
  expect([await desktop.colourAt(3, 356), await desktop.colourAt(3, 340)]).toEqual([
    "123456",
    expect.not.stringMatching(WALLPAPER),
  ]);
  await click({ x: 640, y: 560, width: 0, height: 0 });
  await seen.latest(({ field }) => field.text.length === 1);
});

test("a pasted line break is dropped, and each refusal is in words and costs no attempt", async () => {
  const running = await shell(REACH);
  const { seen } = running;
  const pkexec = desktop.pkexec();
  await seen.latest(ready);
  await desktop.user(`quickshell ipc --pid ${running.pid} call test confirmUnasked`);
  await seen.latest(says(/^That did not go through/));
  for (const [text, words] of [
    ["two\nlines\n", /^An answer must be one line/],
    ["é".repeat(256), /^An answer can be at most 510 bytes/],
  ]) {
    await copy(text);
    await shortcut("v");
    await seen.latest(({ field }) => field.text === text.trim());
    await desktop.type("", "Return");
    await seen.latest((now) => says(words)(now) && now.field.text === "");
  }
  await copy(`${PASSWORD.demo.slice(0, 4)}\r\n`);
  await shortcut("v");
  await seen.latest(({ field }) => field.text === PASSWORD.demo.slice(0, 4));
  await desktop.type(PASSWORD.demo.slice(4), "Return");
  await expectGranted(pkexec);
  expect(seen.items.filter(says(/attempts? left|response:|no confirmation/))).toEqual([]);
});

test("the keyboard can be lent to another window, and taken back by keys or by a click", async () => {
  const click = await desktop.plugInPointer();
  const { seen, pkexec } = await dialog();
  const focused = (pattern) =>
    eventually(async () =>
      pattern.test(await desktop.user("swaymsg -t get_tree | grep -A 40 '\"focused\": true' || true")),
    );
  await desktop.type(PASSWORD.demo.slice(0, 4));
  await shortcut("o");
  await focused(/"name": "Authentication required"/);
  await eventually(async () => (await desktop.colourAt(3, 790)) === WALLPAPER);

  const manager = desktop.spawn(["foot", "sh", "-c", "head -n 1 > /home/demo/caught; sleep 60"]);
  await focused(/"name": "foot"/);
  await desktop.type("master", "Return");
  await eventually(async () => (await desktop.user("cat /home/demo/caught || true")) === "master");
  await desktop.user("swaymsg focus mode_toggle");
  await focused(/"name": "Authentication required"/);
  await desktop.type("typed by a manager", "Return");
  const back = await seen.latest((now) => ready(now) && says(/^Use a password manager$/)(now));
  expect(back).toMatchObject({ focus: "Password", field: { text: PASSWORD.demo.slice(0, 4) } });

  await click(boxOf(back, "Use a password manager"));
  await click(boxOf(await seen.latest((now) => !now.active && says(/^Back to/)(now)), "Back to the request"));
  await seen.latest(ready);
  await desktop.type(PASSWORD.demo.slice(4), "Return");
  await expectGranted(pkexec);
  await manager.kill();
});

test("the layout is named only where there are two, and follows a switch", async () => {
  const { seen } = await dialog();
  const before = seen.items.at(-1);
  const keyboard = desktop.spawn(["python3", "/opt/test/two-layouts.py"]);
  await eventually(async () => (await desktop.processes("swaymsg --raw --monitor")).length === 1);
  for (const [number, name] of [
    [1, /^German$/],
    [0, /^English \(US\)$/],
    [1, /^German$/],
  ]) {
    keyboard.write(`${number}\n`);
    expect((await seen.latest(says(name))).controls).toEqual(before.controls);
  }
  await desktop.type("", "Escape");
  await seen.latest(({ shown }) => !shown);
  await eventually(async () => (await desktop.processes("swaymsg --raw")).length === 0);

  desktop.pkexec();
  await seen.latest(says(/^German$/));
  await keyboard.kill();
  await seen.latest(({ texts }) => texts.length === before.texts.length);
});

test.each([
  [
    "Hyprland",
    { HYPRLAND_INSTANCE_SIGNATURE: "stand-in" },
    "/run/user/1001/hypr/stand-in/.socket2.sock",
    "activelayout>>keys,German",
  ],
  [
    "niri",
    { NIRI_SOCKET: "/run/user/1001/niri.sock" },
    "/run/user/1001/niri.sock",
    '{"KeyboardLayoutSwitched":{"idx":1}}',
  ],
])("the layout follows a stand-in for %s", async (name, env, path, switched) => {
  const devices = (active_keymap) =>
    JSON.stringify({ keyboards: [{ layout: "us,de", active_keymap, main: true }] });
  await desktop.write(
    "/usr/local/bin/hyprctl",
    '#!/bin/sh\n[ "$*" = "-j devices" ] && cat ~/devices\n',
    "755",
  );
  await desktop.write("/home/demo/devices", devices("English (US)"));
  const socket = desktop.spawn(`mkdir -p "$(dirname ${path})"; exec nc -lU ${path}`);
  const { seen } = await shell(REACH, { SWAYSOCK: "", ...env });
  desktop.pkexec();
  if (name === "niri") {
    await socket.line(/^"EventStream"$/);
    const keyboard_layouts = { names: ["English (US)", "German"], current_idx: 0 };
    socket.write(`{"Ok":"Handled"}\n${JSON.stringify({ KeyboardLayoutsChanged: { keyboard_layouts } })}\n`);
  }
  await seen.latest(says(/^English \(US\)$/));
  await desktop.write("/home/demo/devices", devices("German"));
  socket.write(`${switched}\n`);
  await seen.latest(says(/^German$/));
});

test("touch alone works each control", async () => {
  const screen = desktop.spawn(["python3", "/opt/test/touch-screen.py"]);
  await screen.line(/ready/);
  const { seen } = await shell(REACH, { WAYLAND_DISPLAY: "touch" });
  const stroke = async (name, ...rises) => {
    const now = await seen.latest((now) => now.controls.some((control) => control.name === name));
    const { x, y, width, height } = boxOf(now, name);
    const left = x + width / 2 - (1280 - now.window.width) / 2;
    screen.write(`${[0, ...rises].map((rise) => `${left},${y + height / 2 - rise}`).join(" ")}\n`);
    await screen.line(/lifted/);
  };
  const first = desktop.pkexec();
  await seen.latest(ready);
  for (const [name, effect] of [
    ["Details", says(/^Vendor$/)],
    ["Switch user", says(/^Other Admin$/)],
    ["Other Admin", (now) => ready(now) && !says(/^Demo User$/)(now)],
    ["Show what is typed", ({ field }) => !field.hidden],
    ["Use a password manager", (now) => !now.active && says(/^Back to/)(now)],
    ["Back to the request", (now) => ready(now) && says(/^Use a password/)(now)],
  ]) {
    await stroke(name);
    await seen.latest(effect);
  }
  await desktop.type(PASSWORD.other);
  await seen.latest(({ field }) => field.text === PASSWORD.other);
  await stroke("Authenticate");
  await expectGranted(first);

  const long = desktop.pkexec("echo", "x".repeat(3000));
  const { layout } = await seen.latest((now) => ready(now) && says(/^\d+ more lines$/)(now));
  await stroke("Command", 15, 30, 45, 60);
  await seen.latest((now) => now.layout.scrolled > layout.scrolled);
  const waiting = [desktop.pkexec(), desktop.pkexec()];
  await seen.latest(says(/^2 more/));
  await stroke("Cancel");
  expect(await long.exit).toBe(126);
  await seen.latest((now) => ready(now) && says(/^1 more/)(now));
  await stroke("Dismiss all");
  expect(await Promise.all(waiting.map(({ exit }) => exit))).toEqual([126, 126]);
});
