// Screens that are dark, slow or several. The waits in here are the user's own.
import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { device, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { desktop, dialog, expectGranted, ready, says, shell, useDesktop } from "../setup.js";
import { outputs, secondOutput, terminal, typist, useTypist } from "./person.js";

useDesktop();
useTypist();

const paused = () => desktop.status().next("status", { requests: ([first]) => first?.state === "INITIATED" });

test("a password that wakes a dark screen arrives whole", async () => {
  const { caught } = await terminal();
  const { pkexec } = await dialog();
  desktop.later(() => desktop.user("swaymsg output '*' power on"));
  desktop.spawn([
    "swayidle",
    "timeout",
    "1",
    "swaymsg output '*' power off",
    "resume",
    "swaymsg output '*' power on",
  ]);
  await paused();
  await typist.type(PASSWORD.demo, "Return");
  expect(await caught()).toBe("");
  await expectGranted(pkexec);
});

test("a pointer that crosses to the other monitor after a notification costs one key at most", async () => {
  const other = await secondOutput();
  await desktop.plugInPointer();
  await desktop.write("/home/demo/.config/mako/config", `output=${other}\n`);
  await desktop.user("pkill -x mako; true");
  desktop.spawn(["mako"]);
  await desktop.user(`swaymsg focus output ${other}`);
  const { caught } = await terminal();
  await desktop.user("swaymsg 'focus output HEADLESS-1; seat - cursor set 1200 400'");
  const { seen } = await shell(undefined, { SCRIM: "transparent" });
  desktop.pkexec();
  await seen.latest(ready);
  const text = "abcdefghijklmnopqrstuvwxyz";
  await typist.answer("");
  const typing = typist.type(text);
  await desktop.user("notify-send hello");
  await seen.latest(({ field }) => field.text.length > 6);
  await desktop.user("wlrctl pointer move 500 0");
  await typing;
  const { field } = await seen.latest(({ field }) => field.text.endsWith("z"));
  expect((await outputs()).find(({ focused }) => focused).name).toBe(other);
  expect((await caught()).length).toBeLessThanOrEqual(1);
  expect(field.text.length).toBeGreaterThanOrEqual(text.length - 1);
  expect(seen.items.filter(({ shown, screen }) => shown && screen !== "HEADLESS-1")).toEqual([]);
});

test("a password that a menu types as soon as it closes arrives whole, and is sent on its one Enter", async () => {
  const { caught } = await terminal();
  const { seen, pkexec } = await dialog();
  const menu = desktop.spawn(`echo entry | fuzzel --dmenu && wtype ${PASSWORD.demo} -k Return`);
  await seen.latest(says(/Another window has the keyboard/));
  await typist.press("Return");
  await menu.exit;
  expect(await caught()).toBe("");
  await expectGranted(pkexec);
});

test.each([
  ["the user moves to", "swaymsg focus output HEADLESS-1"],
  ["is on", "true"],
])("a prompt that opens on a monitor that is off comes to the one that %s", async (_, move) => {
  const off = await secondOutput();
  const { seen } = await shell();
  await desktop.user(`swaymsg 'focus output ${off}; output ${off} power off'`);
  const pkexec = desktop.pkexec();
  await seen.latest(({ shown }) => shown);
  await desktop.user(move);
  await seen.latest((now) => ready(now) && now.screen === "HEADLESS-1");
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

describe("where frames come once a second", () => {
  async function slowFrames() {
    await desktop.user("swaymsg -- output '*' mode --custom 1280x800@1Hz");
    desktop.later(() => desktop.user("swaymsg -- output '*' mode --custom 1280x800@60Hz"));
  }
  const ASKS_AGAIN = says(/screen may have been off/);

  test("neither a touch nor one Enter grants, and a new Enter after the pause does", async () => {
    await desktop.pam(stack(...device(KEY_CUE), UNIX));
    const { seen } = await shell();
    const pkexec = desktop.pkexec();
    await seen.latest(says(/touch/));
    await slowFrames();
    await touch(desktop, true);
    const granted = pkexec.exit.then(() => "granted");
    const before = (matches) => Promise.race([seen.latest(matches).then(() => "held"), granted]);
    expect(await before((now) => says(/Allow this/)(now) && !now.guarded)).toBe("held");
    await typist.press("Return");
    expect(await before((now) => ASKS_AGAIN(now) && !now.guarded)).toBe("held");
    await typist.press("Return");
    await expectGranted(pkexec);
  });

  test("a password goes at once to a request that was seen before", async () => {
    const { pkexec } = await dialog();
    await typist.answer("");
    await slowFrames();
    await pause(2500);
    await typist.type(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
  });

  test("a password for a request that came in the dark is kept, and a click sends it", async () => {
    const click = await desktop.plugInPointer();
    const { seen } = await shell();
    await slowFrames();
    const pkexec = desktop.pkexec();
    await seen.latest(ready);
    // Between frames this slow a first key may seem to have come with the keyboard, and be held as a fragment.
    await typist.press("Shift");
    await pause(3000);
    await typist.type(PASSWORD.demo, "Return");
    const now = await seen.latest((now) => !now.shown || (ASKS_AGAIN(now) && !now.guarded));
    expect([now.field.text, pkexec.running]).toEqual([PASSWORD.demo, true]);
    await click(now.controls.find(({ name }) => name === "Authenticate").box);
    await expectGranted(pkexec);
  });
});

test("an Enter that wakes a dark screen allows nothing", async () => {
  await desktop.pam(SILENT_SUCCESS);
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest((now) => says(/Allow this/)(now) && !now.guarded);
  await desktop.user("swaymsg output '*' power off");
  await pause(2500);
  await typist.press("Return");
  await desktop.user("swaymsg output '*' power on");
  await seen.latest(({ guarded }) => guarded);
  await seen.latest(({ guarded }) => !guarded);
  expect(pkexec.running).toBe(true);
  await typist.press("Return");
  await expectGranted(pkexec);
});

test("the scrim dims a fullscreen window, and not the card", async () => {
  await terminal();
  await desktop.user("swaymsg fullscreen enable");
  const undimmed = await eventually(async () => (await desktop.colourAt(5, 790)).replace("66799e", ""));
  const { box } = (await dialog()).seen.items.at(-1);
  await eventually(async () => (await desktop.colourAt(5, 790)) !== undimmed);
  await desktop.screenshot("over-fullscreen");
  expect(await desktop.colourAt(box.x + 8, box.y + box.height / 2)).toBe("1d2029");
});
