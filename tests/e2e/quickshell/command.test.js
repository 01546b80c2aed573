import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { desktop, ready, says, shell, useDesktop } from "../setup.js";

useDesktop();

const REACH = "/opt/test/shells/reach.qml";
const SCRIPT = [
  "cd /tmp",
  "for name in 'a b' c; do",
  '\techo "$name" > /dev/null',
  "done",
  "",
  "test -d /usr/share/doc/polkitd && test -d /usr/share/doc/base-files",
  "/home/demo/fix",
  "id -u",
].join("\n");

async function scriptCard() {
  await desktop.write("/home/demo/fix", "#!/bin/sh\n", "755");
  const { seen } = await shell(REACH);
  const pkexec = desktop.pkexec("bash", "-c", SCRIPT, "last word");
  const now = await seen.latest((now) => ready(now) && says(/without root|can be changed/)(now));
  return { seen, pkexec, now };
}

test("a script is drawn as written, under one headline, and wraps after an operator", async () => {
  const { now } = await scriptCard();
  expect(now.texts[0]).toMatch(/^Run .*script as root$/);
  expect(now.layout.rows).toEqual([
    "pkexec --disable-internal-agent bash -c",
    "│cd /tmp",
    "│for name in 'a b' c; do",
    '│\\techo "$name" > /dev/null',
    "│done",
    "│",
    "│test -d /usr/share/doc/polkitd && ",
    "│↳test -d /usr/share/doc/base-files",
    "│/home/demo/fix",
    "│id -u",
    "'last word'",
  ]);
  expect(now.layout).toMatchObject({ cut: [], scrollBars: 0 });
  expect(now.texts.filter((text) => /verified|Authentication/.test(text))).toEqual(["not verified"]);
});

test("at 1280×800 and scale 2, the warning and the script come first, with one scroll bar", async () => {
  await desktop.user("swaymsg output '*' scale 2");
  desktop.later(() => desktop.user("swaymsg output '*' scale 1"));
  const { seen, pkexec, now } = await scriptCard();
  await desktop.screenshot("script-small-screen");
  const { rows, scrollBars, textsInView } = now.layout;
  expect(rows.length).toBeGreaterThanOrEqual(5);
  expect(scrollBars).toBe(1);
  expect(textsInView).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/without root|can be changed/),
      "Asked by driver.mjs",
      `${11 - rows.length} more lines`,
      "Authenticate",
    ]),
  );
  await desktop.type(PASSWORD.demo.slice(0, 4), "ISO_Left_Tab");
  await seen.latest(({ layout }) => layout.textsInView.includes("Demo User"));
  await desktop.type("", "Tab");
  await desktop.type(PASSWORD.demo.slice(4), "Return");
  expect(await pkexec.result()).toMatchObject({ code: 0, stdout: "0\n" });
});

test("a script of 120 KiB says how much more there is, and End shows its last line", async () => {
  const { seen } = await shell(REACH);
  desktop.pkexec("sh", "-c", `${"echo padding\n".repeat(9400)}echo the end`);
  const first = await seen.latest((now) => ready(now) && says(/^12\d{4} more characters$/)(now));
  expect(first.texts.length).toBeLessThan(50);
  await desktop.type("", "ISO_Left_Tab", "ISO_Left_Tab", "ISO_Left_Tab");
  await seen.latest(({ focus }) => focus === "Command");
  await desktop.type("", "End");
  const last = await seen.latest(({ layout }) => layout.rows.at(-1) === "│echo the end");
  expect([says(/ more /)(last), last.box]).toEqual([false, first.box]);
});

test("the folder, the program's reason and the last step are shown as text, in that order", async () => {
  const frontend = await desktop.frontend();
  desktop.pkexec();
  const shown = await frontend.next("show_auth_dialog");
  desktop.later(() => desktop.user("rm -f ~/scripted"));
  const facts = { folder: "/etc/a\nb", reason: "<b>Safe</b>\u202e", follows_text: "Allowed before." };
  const summary = { ...shown.summary, ...facts, command: ["rm", "./x"], show_folder: true };
  desktop.spawn(["nc", "-lU", "/home/demo/scripted"]).write(`${JSON.stringify({ ...shown, summary })}\n`);
  const { seen } = await shell(REACH, { QUICKSHELL_POLKIT_SOCKET: "/home/demo/scripted" });
  const { texts, allPlain } = await seen.latest(says(/^Allowed before/));
  expect([allPlain, ...texts.slice(0, 8)]).toEqual([
    true,
    "Run id as root",
    "Asked by driver.mjs",
    "not verified",
    "In the folder /etc/a\\nb",
    "rm ./x",
    "Details",
    "The program’s own reason: “<b>Safe</b>\\u{202e}”",
    "Allowed before.",
  ]);
});
