// Howdy and Gaze, by their stand-ins.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { buildFaces, GAZE, HOWDY } from "../../desktop/faces/faces.js";
import { helperDropIn } from "../../desktop/sandbox.js";
import { faillock, touch } from "../../desktop/stacks.js";
import { doctor } from "../commands/doctor.js";
import { desktop, expectGranted, ready, request, says, shell, useDesktop } from "../setup.js";

const folder = mkdtempSync(join(tmpdir(), "polkit-faces-"));
afterAll(() => rmSync(folder, { recursive: true }));
useDesktop(async () => ({ mounts: [await buildFaces(folder)] }));

async function howdy(workaround, quiet = false) {
  const lines = ["detection_notice = false", `no_confirmation = ${quiet}`, `workaround = ${workaround}`];
  await desktop.write(
    "/etc/howdy/config.ini",
    `[core]\n${lines.join("\n")}\n[video]\ndevice_path = /dev/video9\n`,
  );
  await desktop.pam(faillock(HOWDY));
}

async function gaze(confirms, options = "") {
  await desktop.write("/etc/gaze/config.toml", `require_confirmation = ${confirms}\n`);
  await desktop.pam(faillock(`${GAZE} ${options}`));
}

async function scanning() {
  const asked = await request();
  await asked.frontend.next("pam_message", { advice: "look_at_camera" });
  return asked;
}

async function expectOneAllow({ frontend, pkexec, cookie }) {
  await frontend.next("confirmation_request");
  expect([await desktop.tally(), pkexec.running]).toEqual([0, true]);
  frontend.send("confirm_authorization", { cookie });
  await expectGranted(pkexec);
}

/** Calls `pressed` at each Enter of Howdy's. */
async function onHowdysEnter(pressed) {
  const keyboard = desktop.spawn(
    "rm -f /dev/shm/uinput; mkfifo /dev/shm/uinput; exec 3<>/dev/shm/uinput; echo ready; exec cat <&3",
    { as: "root" },
  );
  await keyboard.line(/ready/);
  keyboard.onLine = pressed;
}

test.each([
  ["Howdy", "setuid", () => howdy("off")],
  ["Howdy that may not press Enter", "socket", () => howdy("input")],
  ["Gaze", "setuid", () => gaze(false)],
  ["Gaze that asks for its own confirmation", "setuid", () => gaze(true)],
  ["Gaze that asks for its own confirmation", "socket", () => gaze(true)],
])("a match by %s, with the %s helper, needs one Allow and nothing more", async (_, helper, setUp) => {
  if (helper === "socket") await desktop.useSocketHelper();
  await setUp();
  const asked = await scanning();
  await touch(desktop, true);
  await expectOneAllow(asked);
});

test.each([
  ["Howdy", () => howdy("native")],
  ["Gaze", () => gaze(false, "simultaneous")],
  ["Gaze with its own confirmation", () => gaze(true, "simultaneous")],
])("%s, asking for the password as it looks, takes either", async (_, setUp) => {
  await setUp();
  const typed = await scanning();
  await typed.frontend.answer(PASSWORD.demo);
  await expectGranted(typed.pkexec);
  const seen = await scanning();
  await seen.frontend.next("password_request");
  await touch(desktop, true);
  await expectOneAllow(seen);
});

test.each([
  ["Howdy", () => howdy("off"), false, /timeout reached/],
  ["Gaze", () => gaze(false), false, /Face not recognized/],
  ["Gaze's confirmation", () => gaze(true), true, /Please look/],
])("a password typed while the camera looks goes in after %s", async (_, setUp, matches, progress) => {
  await setUp();
  const { frontend, pkexec } = await scanning();
  frontend.reply(await frontend.next("password_offer", { status: "open" }), PASSWORD.demo);
  await frontend.next("password_offer", { status: "checking" });
  await touch(desktop, matches);
  await expectGranted(pkexec);
  expect(frontend.all("pam_message").map(({ text }) => text)).toContainEqual(expect.stringMatching(progress));
});

test.each([
  ["an empty field", "", false],
  ["a half-typed password", "demo-", false],
  ["a half-typed password, where Howdy tells of no match", "demo-", true],
])("Howdy's own Enter on %s grants nothing", async (_, text, quiet) => {
  await howdy("input", quiet);
  const asked = await scanning();
  const prompt = await asked.frontend.next("password_request", { empty_fails: undefined });
  await onHowdysEnter(() => asked.frontend.reply(prompt, text));
  await touch(desktop, true);
  await expectOneAllow(asked);
});

test.each([
  ["Howdy, which presses Enter itself", () => howdy("input")],
  ["Gaze, which asks for its own confirmation", () => gaze(true)],
])("in the dialog, a match by %s takes one Enter of the user's", async (_, setUp) => {
  await setUp();
  await desktop.plugInKeyboard();
  const presses = [];
  await onHowdysEnter(() => presses.push(desktop.type("", "Return")));
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest((now) => ready(now) && says(/Look at the camera/)(now));
  await desktop.screenshot("face");
  await touch(desktop, true);
  await seen.latest((now) => now.active && !now.guarded && says(/^Allow/)(now));
  await Promise.all(presses);
  expect([await desktop.tally(), pkexec.running]).toEqual([0, true]);
  await desktop.type("", "Return");
  await expectGranted(pkexec);
});

test("after Howdy has set the locale, PAM's translated prompt still takes the password that waits", async () => {
  await desktop.root("localedef -i de_DE -f UTF-8 de_DE.UTF-8");
  await desktop.useSocketHelper();
  await helperDropIn(desktop, "[Service]\nEnvironment=LANG=de_DE.UTF-8");
  await howdy("off");
  const { frontend, pkexec } = await request();
  frontend.reply(await frontend.next("password_offer", { status: "open" }), "wrong");
  await frontend.next("password_offer", { status: "checking" });
  await touch(desktop, false);
  await frontend.next("authentication_error", { technical_details: /Fehler bei Authentifizierung/ });
  await touch(desktop, false);
  await frontend.answer(PASSWORD.demo, { request: "Password: ", empty_fails: true });
  await expectGranted(pkexec);
});

test("doctor knows what each needs of the sandbox and the camera", async () => {
  await desktop.useSocketHelper();
  await howdy("off");
  expect(await doctor()).toMatchObject({
    face: { status: "fault", detail: expect.stringContaining("/dev/video9") },
    sandbox: { status: "fault", remedy: expect.stringContaining("char-video4linux") },
  });
  await gaze(false);
  expect(await doctor()).toMatchObject({
    face: { status: "fault", detail: expect.stringContaining("gazed") },
    sandbox: { status: "ok" },
  });
});
