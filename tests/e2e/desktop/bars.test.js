import { expect, test } from "vitest";
import { AGENT } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { authorized, desktop, prompted, says, shell, useDesktop } from "../setup.js";

useDesktop();

const EXAMPLES = "/opt/agent/examples";
const TOP = { x: 0, y: 0, width: 1280, height: 40 };
const launcher = () => shell("/opt/test/shells/launcher-host.qml", { PLUGIN: `${EXAMPLES}/dms-launcher` });

test("the indicator is hidden, counts an authorization down, and revokes it on a click", async () => {
  const click = await desktop.plugInPointer();
  const { seen } = await shell("/opt/test/shells/indicator.qml");
  expect(seen.items.at(-1).shown).toBe(false);
  const app = await authorized("org.example.markup");
  const now = await seen.latest(says(/^[45]:\d\d$/));
  expect([now.texts[0], now.allPlain]).toEqual(["sh · <b>Tom & Jerry</b>", true]);
  const later = await seen.latest(({ texts }) => texts[1] < now.texts[1]);
  await click(later.controls[0].box);
  await seen.latest(({ shown }) => !shown);
  await app.expectAskedAgain();
});

test("the indicator counts waiting requests, and dismisses them on a click", async () => {
  const click = await desktop.plugInPointer();
  const { seen } = await shell("/opt/test/shells/indicator.qml");
  const { pkexec } = await prompted();
  const now = await seen.latest(says(/^1 waiting/));
  expect(now.texts).toContain((await desktop.status().next("status")).requests[0].asker);
  await click(now.controls[0].box);
  expect(await pkexec.exit).toBe(126);
});

test("the indicator is translated, and mirrored for a right-to-left language", async () => {
  const { seen } = await shell("/opt/test/shells/indicator.qml", { LANG: "ar_EG.UTF-8" });
  await authorized();
  await prompted();
  const [waiting, kept] = (await seen.latest((now) => says(/في الانتظار/)(now) && now.controls.length === 2))
    .controls;
  expect(waiting.box.x).toBeGreaterThan(kept.box.x);
});

test("the launcher lists, filters and revokes", async () => {
  const { seen } = await launcher();
  const app = await authorized();
  const { frontend } = await prompted("echo", "<img>");
  const { items } = await seen.latest(({ items, active }) => active && items.length === 2);
  const shape = {
    id: expect.any(String),
    icon: expect.stringMatching(/^material:/),
    comment: expect.any(String),
    categories: ["Polkit"],
  };
  expect(items).toEqual([
    { ...shape, name: expect.stringContaining("‹img›"), action: expect.stringMatching(/^dismiss:\w+$/) },
    { ...shape, name: "Install software", action: expect.stringMatching(/^revoke:\w+$/) },
  ]);
  await desktop.screenshot("launcher");
  await desktop.type("INSTALL soft");
  await seen.latest(({ items }) => items.length === 1);
  await desktop.type("", "Return");
  await seen.latest(({ items }) => items.length === 0);
  frontend.send("cancel_authorization");
  await app.expectAskedAgain();
});

test.each([
  ["Return", 1],
  ["F1", 1],
  ["F2", 0],
])("the launcher dismisses with %s, which leaves %d of two", async (key, left) => {
  const { seen } = await launcher();
  const { pkexec } = await prompted();
  desktop.pkexec();
  const { items } = await seen.latest(({ items, active }) => active && items.length === 2);
  expect([items[0].name === items[1].name, items[0].id === items[1].id]).toEqual([true, false]);
  await desktop.type("", key);
  expect(await pkexec.exit).toBe(126);
  await seen.latest(({ items }) => items.length === left);
});

test("the launcher's settings page saves the trigger", async () => {
  const { seen } = await launcher();
  await seen.latest(({ active, trigger }) => active && trigger === "pk");
  await desktop.type("", "Tab");
  await desktop.type("!");
  expect((await seen.latest(({ trigger }) => trigger === "pk!")).saved).toEqual({
    "polkitPrivileges.trigger": "pk!",
  });
});

test("the swaybar example draws on events, leaves out what is lacking, and cleans up", async () => {
  const bare = desktop.spawn([`${EXAMPLES}/swaybar/status.sh`], { env: { SYS_CLASS: "/nonexistent" } });
  expect(await bare.line(/\d\d:\d\d/)).not.toContain("|");

  const files = {
    "power_supply/BAT0/capacity": 81,
    "backlight/panel/brightness": 30,
    "backlight/panel/max_brightness": 120,
  };
  for (const [name, value] of Object.entries(files))
    await desktop.write(`/home/demo/class/${name}`, `${value}\n`);
  await desktop.write("/home/demo/volume", "Volume: 40%\n");
  const pactl =
    '#!/bin/sh\n[ "$1" = subscribe ] && exec tail -n 1 -f /home/demo/volume\ntail -n 1 /home/demo/volume';
  await desktop.write("/usr/local/bin/pactl", pactl, "755");
  const full = desktop.spawn([`${EXAMPLES}/swaybar/status.sh`], { env: { SYS_CLASS: "/home/demo/class" } });
  await full.line(/^BAT 81% {2}\| {2}VOL 40% {2}\| {2}BRI 25%/);
  await desktop.user("echo 'change on sink: 55%' >> /home/demo/volume");
  await full.line(/VOL 55%/);
  await authorized();
  await full.line(/^<span .*Install software until.*BAT/);

  await desktop.user(`kill ${bare.pid} ${full.pid}`);
  await eventually(
    async () => !/status\.sh|listen|tail -n|sleep/.test(await desktop.root("ps -u demo -o args=")),
  );
});

test("the swaybar example in swaybar", async () => {
  const bar = `bar example status_command ${EXAMPLES}/swaybar/status.sh; bar example position top; bar example pango_markup enabled`;
  await desktop.write("/home/demo/bar.conf", `${bar.replaceAll("; ", "\n")}\n`);
  await desktop.write(
    "/opt/test/sway.conf",
    `${await desktop.root("cat /opt/test/sway.conf")}\ninclude /home/demo/bar.conf\n`,
  );
  await desktop.user("swaymsg reload");
  desktop.later(() => desktop.user(": > /home/demo/bar.conf; swaymsg reload"));
  await authorized();
  await desktop.drawnInBar("fb923c");
  await desktop.screenshot("swaybar", { box: TOP });
});

test("the waybar example shows an authorization, and revokes it on a click", async () => {
  const click = await desktop.plugInPointer();
  desktop.spawn(["waybar", "-c", `${EXAMPLES}/waybar/config.jsonc`, "-s", `${EXAMPLES}/waybar/style.css`]);
  const app = await authorized();
  await desktop.drawnInBar("f4c65c");
  await desktop.screenshot("waybar", { box: TOP });
  await click({ x: 1100, y: 10, width: 4, height: 4 });
  await desktop.spawn([AGENT, "listen"]).line(/"authorizations":\[\]/);
  await app.expectAskedAgain();
});
