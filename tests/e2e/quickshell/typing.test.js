// An impatient user on Arch's PAM stack. The waits in here are the user's own.
import { setTimeout as pause } from "node:timers/promises";
import { beforeEach, describe, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { lock } from "../../desktop/locker.js";
import { Reader, READER } from "../../desktop/reader.js";
import { eventually } from "../../desktop/remote.js";
import { device, faillock, stack, touch, UNIX } from "../../desktop/stacks.js";
import {
  bundledDialogs,
  desktop,
  dialog,
  expectGranted,
  ready,
  says,
  shell,
  TRANSPORTS,
  useDesktop,
} from "../setup.js";
import { interactiveShell, tapAcrossStall, typeAt } from "./habits.js";
import { launcher, terminal, typist, useTypist } from "./person.js";

useDesktop();
useTypist();

/** Holds PAM back, with no cue, until `touch`. */
const SLOW = device("", "required")[1];
/** A wrong password takes until `touch`, as pam_faildelay would have it. */
const SLOW_TO_REFUSE = faillock()
  .replace("success=1", "success=2")
  .replace("auth [default=die]", `auth ${SLOW}\n$&`);
const FRAGMENT = /only part of what you typed/;
const typed = (text) => (now) => now.field.text === text;
const tally = async () => (await desktop.root("faillock --user demo")).match(/ V$/gm)?.length ?? 0;

beforeEach(async () => {
  await desktop.root("install -d -m 755 /run/faillock");
  await desktop.pam(faillock());
});

async function failTwice(seen) {
  for (const left of [/2 attempts left/, /1 attempt left/]) {
    await typist.answer("no", "Return");
    await seen.latest((now) => ready(now) && says(left)(now));
  }
}

describe.each(TRANSPORTS)("with the %s helper", (_, use) => {
  test("Enter on an empty field counts nothing", async () => {
    await use();
    const { seen, pkexec } = await dialog();
    for (let count = 0; count < 3; count++) await typist.answer("", "Return");
    expect([await tally(), seen.items.filter(says(/Checking|Wrong/))]).toEqual([0, []]);
    await typist.type(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
  });
});

test("an empty Enter lets in an account that has no password", async () => {
  await desktop.useSocketHelper();
  await desktop.change("passwd -d demo", `echo demo:${PASSWORD.demo} | chpasswd`);
  const { seen, pkexec } = await dialog();
  await typist.answer("", "Return");
  await seen.latest((now) => says(/Allow this/)(now) && !now.guarded);
  await typist.press("Return");
  await expectGranted(pkexec);
});

test("a password and Enter typed while a wrong one is checked fire once", async () => {
  await desktop.pam(SLOW_TO_REFUSE);
  const { seen, pkexec } = await dialog();
  await typist.answer("no", "Return");
  await typist.type(PASSWORD.demo, "Return");
  await seen.latest(typed(PASSWORD.demo));
  await touch(desktop, true);
  await expectGranted(pkexec);
});

test("a lock wipes an Enter that was typed ahead", async () => {
  await desktop.pam(stack(SLOW, UNIX));
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest(({ active }) => active);
  await typist.answer(PASSWORD.demo, "Return");
  const locker = await lock(desktop);
  await seen.latest(typed(""));
  await desktop.noHelperLeft();
  await desktop.root("pkill -x device.sh");
  await locker.unlock();
  await touch(desktop, true);
  await seen.latest(ready);
  await typist.answer("x");
  expect([(await seen.latest(typed("x"))).shown, pkexec.running]).toEqual([true, true]);
});

test("the attempt that would lock the account is warned of, and takes a new Enter", async () => {
  await desktop.pam(SLOW_TO_REFUSE);
  const { seen, pkexec } = await dialog();
  await typist.answer("no", "Return");
  await touch(desktop, true);
  await seen.latest((now) => ready(now) && says(/2 attempts left/)(now));
  await typist.type("no", "Return");
  await typist.type(PASSWORD.demo, "Return");
  await touch(desktop, true);
  const now = await seen.latest((now) => ready(now) && says(/will lock this account/)(now));
  await desktop.screenshot("lockout-warning");
  expect([now.field.text, says(/Not sent yet/)(now), await tally()]).toEqual([PASSWORD.demo, true, 2]);
  await typist.press("Return");
  await expectGranted(pkexec);
});

test("an account that is locked in silence is told so, and until when", async () => {
  await desktop.pam(faillock().replace("preauth", "preauth silent"));
  const { seen, pkexec } = await dialog();
  await failTwice(seen);
  await typist.type("no", "Return");
  await pkexec.exit;
  await typist.press("Escape");
  await seen.latest(({ shown }) => !shown);
  desktop.pkexec();
  await seen.latest((now) => ready(now) && says(/locked until \d\d:\d\d/)(now));
  await typist.answer(PASSWORD.demo, "Return");
  const now = await seen.latest(says(/locked until.* attempts left/));
  expect(says(/Wrong password/)(now)).toBe(false);
});

test("a launcher keeps its keys, and the dialog has the keyboard when it closes", async () => {
  const { seen, pkexec } = await dialog();
  const fuzzel = await launcher();
  await seen.latest(says(/Another window has the keyboard/));
  await desktop.screenshot("launcher");
  await typist.type("the root password for this", "Return");
  expect((await fuzzel.result()).stdout).toBe("the root password for this\n");
  expect((await seen.latest(ready)).field.text).toBe("");
  // As a password manager types it.
  await desktop.type(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("a one-time code that is fetched from a launcher goes to its own prompt, also after a Tab", async () => {
  await desktop.write("/etc/users.oath", "HOTP demo - 00\n", "600");
  await desktop.pam(stack(UNIX, "required pam_oath.so usersfile=/etc/users.oath"));
  const { seen, pkexec } = await dialog();
  await typist.answer(PASSWORD.demo, "Return");
  await seen.latest((now) => ready(now) && says(/One-time/)(now));
  const fuzzel = await launcher();
  await seen.latest(says(/Another window has the keyboard/));
  await typist.type("code", "Return");
  await fuzzel.exit;
  expect((await seen.latest(ready)).focus).toMatch(/One-time/);
  await typist.answer(await desktop.user("oathtool 00"), "Tab", "Return");
  await expectGranted(pkexec);
});

test("someone who has just started pkexec in a terminal types at once, and needs one Enter", async () => {
  const { seen } = await shell();
  const bash = await interactiveShell();
  await bash.run("pkexec id -u");
  await seen.latest(({ active }) => active);
  await typeAt(180, PASSWORD.demo, "Return");
  await seen.latest((now) => !now.shown || says(FRAGMENT)(now));
  expect(seen.items.filter(says(FRAGMENT))).toEqual([]);
  expect(await eventually(bash.output)).toBe("0");
});

test("one tap is one letter when the compositor stalls, and Backspace and the arrows still repeat", async () => {
  const { seen, pkexec } = await dialog();
  await typist.type("xxxx");
  typist.hold("BackSpace");
  await seen.latest(typed(""));
  typist.release("BackSpace");
  const [first, ...rest] = PASSWORD.demo;
  await typeAt(0, rest);
  await seen.latest(typed(rest.join("")));
  typist.hold("Left");
  await pause(1500);
  typist.release("Left");
  await tapAcrossStall(first, () => seen.latest(({ field }) => field.text.length >= PASSWORD.demo.length));
  expect(seen.items.at(-1).field.text).toBe(PASSWORD.demo);
  await typist.press("Return");
  await expectGranted(pkexec);
});

test("a prompt that cuts into a sentence sends its rest only on a second Enter", async () => {
  const { seen } = await shell();
  await terminal();
  await typist.type("I was ");
  desktop.pkexec();
  await typist.typeUntil("saying ", () => seen.items.at(-1).field.text.length >= 8);
  await typist.type("", "Return", "Return");
  await seen.latest((now) => ready(now) && says(FRAGMENT)(now));
  await desktop.screenshot("fragment");
  await pause(500);
  expect(await tally()).toBe(0);
  await typist.press("Return");
  await seen.latest(says(/Wrong password/));
});

test("after a reload in mid-password the rest is not sent, and typing it again replaces it", async () => {
  const path = "/opt/test/shells/dialog.qml";
  const source = await desktop.user(`cat ${path}`);
  await desktop.write(path, source);
  const { seen, pkexec } = await dialog();
  await typist.answer(PASSWORD.demo.slice(0, 5));
  await desktop.root(
    `cat > ${path}`,
    source.replace("id: dialog\n", 'id: dialog\nstrings.cancel: "Reloaded"\n'),
  );
  await seen.latest((now) => ready(now) && says(/Reloaded/)(now));
  await typist.answer(PASSWORD.demo.slice(5), "Return");
  await seen.latest(says(FRAGMENT));
  expect(await tally()).toBe(0);
  await pause(500);
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("with the default set-up the dialog is loaded ahead, and a password begun at once arrives whole", async () => {
  const { caught } = await terminal();
  await desktop.status().next("status", { frontends: 1 });
  const loaded = await bundledDialogs();
  const pkexec = desktop.pkexec();
  // How soon that is, the benchmark tells.
  await desktop.status().next("status", { requests: ([first]) => first?.state === "WAITING_FOR_PASSWORD" });
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
  expect([await caught(), await bundledDialogs()]).toEqual(["", loaded]);
});

test("a card whose caller gives up stays, says so and drops the password", async () => {
  const { caught } = await terminal();
  const { seen, pkexec } = await dialog();
  await pause(2100);
  await pkexec.kill();
  await seen.latest(says(/gave up/));
  await desktop.screenshot("gave-up");
  await typist.answer(PASSWORD.demo, "Return");
  expect(seen.items.at(-1)).toMatchObject({ shown: true, field: { text: "" } });
  await typist.press("Escape");
  await seen.latest(({ shown }) => !shown);
  await typist.answer("after");
  expect(await eventually(caught)).toBe("after");
});

test("the password, Tab and Enter sends it, and never shows it", async () => {
  const { seen, pkexec } = await dialog();
  await typist.answer(PASSWORD.demo, "Tab", "Return");
  await seen.latest(({ field, shown }) => !field.hidden || !shown);
  expect(seen.items.filter(({ field }) => !field.hidden)).toEqual([]);
  await expectGranted(pkexec);
});

test("Ctrl+W takes a word back, and Ctrl+Shift+V pastes", async () => {
  desktop.spawn(["wl-copy", "--foreground"]).write(PASSWORD.demo).write(null);
  const { seen, pkexec } = await dialog();
  await typist.answer("ab cd", "Control+w");
  await seen.latest(typed("ab "));
  await typist.press("Control+w");
  await seen.latest(typed(""));
  await typist.type("", "Control+Shift+V", "Return");
  await expectGranted(pkexec);
});

describe("a reader that has timed out", () => {
  let reader;
  beforeEach(async () => {
    reader ??= await Reader.enrol(desktop);
    desktop.later(() => reader.reset());
  });
  const timedOut = async (line) => {
    await desktop.pam(faillock(`${READER} timeout=2`));
    const { seen } = await shell();
    const pkexec = desktop.pkexec();
    await seen.latest(says(/Swipe your/));
    const now = await seen.latest((now) => ready(now) && says(line)(now));
    return { seen, pkexec, box: now.controls.find(({ name }) => line.test(name)).box };
  };

  test("starts again on an empty Enter, at the cost of no attempt", async () => {
    const { seen, pkexec } = await timedOut(/^Use fingerprint$/);
    await desktop.screenshot("reader-timed-out");
    await typist.press("Return");
    await seen.latest(says(/Swipe your/));
    await reader.touch();
    await expectGranted(pkexec);
    expect(await desktop.tally()).toBe(0);
  });

  test("starts again only on a click where that is counted, and the card says so", async () => {
    const click = await desktop.plugInPointer();
    await desktop.useSocketHelper();
    const { seen, box } = await timedOut(/counts as a failed login/);
    await typist.type("", "Return", "Return", "Return");
    expect([says(/counts as a failed login/)(seen.items.at(-1)), await tally()]).toEqual([true, 0]);
    await click(box);
    await seen.latest(says(/Swipe your/));
  });
});

test("after every slip a real pkexec is granted, and only the wrong password was counted", async () => {
  await desktop.pam(SLOW_TO_REFUSE.replace(/.*authsucc.*\n/, ""));
  const { seen } = await shell();
  await terminal();
  await typist.type("ec");
  const pkexec = desktop.pkexec();
  await typist.typeUntil("ho ", () => seen.items.at(-1).field.text.length >= 4);
  await typist.press("Return");
  await seen.latest(says(FRAGMENT));
  await typist.answer("", "Control+u", "Return", "Return", "Return");
  const fuzzel = await launcher();
  await typist.type("password", "Return");
  await fuzzel.exit;
  await seen.latest(ready);
  await typist.answer("wrong", "Return");
  await typist.type(PASSWORD.demo, "Tab", "Return");
  await touch(desktop, true);
  await expectGranted(pkexec);
  expect(await desktop.tally()).toBe(1);
});
