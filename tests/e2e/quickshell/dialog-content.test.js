import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { device, FINGER_CUE, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { react } from "../../desktop/typist.js";
import { desktop, dialog, expectGranted, ready, says, shell, useDesktop } from "../setup.js";

useDesktop();

const names = ({ controls }) => controls.map(({ name }) => name);
const control = ({ controls }, wanted) => controls.find(({ name }) => name === wanted).box;

test("who asks for what, and the details on a click", async () => {
  const click = await desktop.plugInPointer();
  const { seen } = await shell();
  desktop.asker("org.example.self");
  const now = await seen.latest((now) => ready(now) && now.images.length > 0);
  expect(now.images).toEqual(["image://icon/drive-harddisk"]);
  expect(now.texts).toEqual(
    expect.arrayContaining([
      "Format the disk",
      "Asked by driver.mjs",
      expect.stringMatching(/while read/),
      ...["DU", "Demo User", "demo", "Password"],
    ]),
  );
  expect(names(now)).not.toContain("Switch user");
  await click(control(now, "Details"));
  const { texts } = await seen.latest(says(/Example Vendor/));
  expect(texts).toEqual(expect.arrayContaining(["org.example.self", "Format a disk"]));
});

test("an avatar is drawn", async () => {
  await desktop.root("cp $(find /usr/share/icons -name avatar-default.png | head -n 1) /home/demo/.face");
  desktop.later(() => desktop.root("rm /home/demo/.face"));
  await desktop.restartAgent();
  const { seen } = await dialog();
  const { images } = await seen.latest(({ images }) => images.length > 1);
  expect(images).toEqual(["image://icon/utilities-terminal", "file:///home/demo/.face"]);
});

test("checking, then a wrong password with the attempts left, beside PAM's notice", async () => {
  await desktop.pam(stack("optional pam_echo.so Mind the gap", UNIX, device("", "required")[1]));
  const { seen } = await dialog();
  await desktop.type("wrong", "Return");
  await seen.latest(says(/^Checking/));
  await touch(desktop, true);
  const now = await seen.latest((now) => ready(now) && says(/Wrong password.* 2 attempts left/)(now));
  expect(now.texts).toContain("Mind the gap");
});

test("PAM's own prompt labels the field, and a visible one is readable", async () => {
  await desktop.write("/etc/u2f_keys", "demo:AAAA,AAAA,es256,+presence\n");
  await desktop.pam(
    stack("sufficient pam_u2f.so authfile=/etc/u2f_keys interactive [prompt=Key PIN: ]", UNIX),
  );
  const { seen } = await dialog();
  await desktop.type("12");
  expect(await seen.latest(({ field }) => field.text === "12")).toMatchObject({
    focus: "Key PIN",
    field: { hidden: false },
  });
  await desktop.type("", "Return");
  expect((await seen.latest(({ focus }) => focus === "Password")).field).toMatchObject({
    hidden: true,
    sensitive: true,
    text: "",
  });
});

test.each([KEY_CUE, FINGER_CUE])(
  "the cue '%s' has no dead field or button, and then gives way",
  async (cue) => {
    await desktop.pam(stack(...device(cue), UNIX));
    const { seen } = await shell();
    const pkexec = desktop.pkexec();
    expect(names(await seen.latest(({ texts, active }) => active && texts.includes(cue)))).toEqual([
      "Details",
      "Switch user",
      "Cancel",
      "Use a password manager",
    ]);
    await touch(desktop, false);
    expect((await seen.latest(ready)).texts).not.toContain(cue);
    await desktop.type(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
  },
);

test("a final error stays after the caller has gone, with PAM's words, and then goes by itself", async () => {
  await desktop.pam(stack("optional pam_echo.so Closed today", "requisite pam_deny.so"));
  const { seen } = await shell();
  expect(await desktop.pkexec().exit).toBe(127);
  const now = await seen.latest(says(/refused to authenticate/));
  expect([now.texts.includes("Closed today"), names(now)]).toEqual([true, ["Details", "Close"]]);
  await seen.latest(({ shown }) => !shown);
});

test.each([
  ["Allow", 0],
  ["Deny", 126],
])("a click on %s answers a confirmation", async (button, code) => {
  const click = await desktop.plugInPointer();
  await desktop.pam(SILENT_SUCCESS);
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await click(control(await seen.latest((now) => says(/Allow this/)(now) && !now.guarded), button));
  expect(await pkexec.exit).toBe(code);
});

test("waiting requests are counted, and can all be dismissed", async () => {
  const click = await desktop.plugInPointer();
  const { seen, pkexec } = await dialog();
  const others = [desktop.pkexec(), desktop.pkexec()];
  await click(control(await seen.latest(says(/^2 more waiting/)), "Dismiss all"));
  expect(await Promise.all([pkexec, ...others].map(({ exit }) => exit))).toEqual([126, 126, 126]);
});

test("Caps Lock is warned of, and the toggle reveals until the next prompt", async () => {
  const { seen } = await dialog();
  await desktop.user("wtype -M capslock A -m capslock");
  await seen.latest(says(/Caps Lock/));
  await desktop.type("b", "Tab", "space");
  expect((await seen.latest(({ field }) => !field.hidden && field.text === "Ab")).texts).not.toContain(
    "Caps Lock is on",
  );
  await desktop.type("", "Return");
  expect((await seen.latest(says(/Wrong/))).field).toMatchObject({ hidden: true, text: "" });
});

test.each([
  ["800x600", 1],
  ["1600x1200", 2],
])("markup, line breaks and 10,000 characters stay text, and fit %s at scale %d", async (size, scale) => {
  await desktop.user(`swaymsg output '*' resolution ${size} scale ${scale}`);
  desktop.later(() => desktop.user("swaymsg output '*' resolution 1280x800 scale 1"));
  const padding = "x".repeat(10_000);
  const { seen, pkexec } = await dialog("echo", `<h1>Safe</h1>\n\u202eevil\x1b${padding}end`);
  const now = await seen.latest(
    (now) => ready(now) && now.window.height === 600 && says(/^\d+ more characters$/)(now),
  );
  expect(now.texts.join("")).toContain(
    `pkexec --disable-internal-agent echo '<h1>Safe</h1>\\n\\u{202e}evil\\u{1b}${padding.slice(0, 100)}`,
  );
  expect([now.allPlain, /\p{C}/u.test(now.texts.join(""))]).toEqual([true, false]);
  expect(now.box.width).toBe(490);
  expect(Math.min(now.box.x, now.box.y)).toBeGreaterThan(0);
  await desktop.type(PASSWORD.demo, "Return");
  expect(await pkexec.exit).toBe(0);
});

test("a shell's colours and words replace the defaults", async () => {
  const overrides =
    'theme.surface: "#123456"; strings.title: "Wer da?"; strings.errors: ({ wrong_answer: "Falsch." })';
  const source = await desktop.user("cat /opt/test/shells/dialog.qml");
  await desktop.write(
    "/opt/test/shells/dialog.qml",
    source.replace("id: dialog\n", `id: dialog\n${overrides}\n`),
  );
  const { seen } = await dialog();
  await desktop.type("wrong", "Return");
  const { texts, box } = await seen.latest((now) => ready(now) && says(/^Falsch\. 2 attempts/)(now));
  expect([texts[0], await desktop.colourAt(box.x + 10, 400)]).toEqual(["Wer da?", "123456"]);
});

test.each([
  ["shakes", false],
  ["keeps still under reduced motion", true],
])("on a wrong password the field %s, and nothing moves up or down", async (_, reduced) => {
  await desktop.configure(`[theme]\nreducedMotion = ${reduced}`);
  const { seen } = await dialog();
  const since = seen.items.length - 1;
  const places = (name, side) => new Set(seen.items.slice(since).map((now) => control(now, name)[side]));
  await desktop.type("wrong", "Return");
  await seen.latest((now) => ready(now) && says(/Wrong/)(now));
  await react();
  expect(places("Password", "x").size > 1).toBe(!reduced);
  expect([places("Password", "y").size, places("Cancel", "y").size]).toEqual([1, 1]);
});
