import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { device, KEY_CUE, PASSWORD_ONLY, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { desktop, dialog, expectGranted, ready, says, shell, useDesktop } from "../setup.js";
import { typist, useTypist } from "./person.js";

useDesktop();
useTypist();

/** Holds PAM back, with no cue, until `touch`. */
const SLOW = device("", "required")[1];
const typed = (text) => (now) => now.field.text === text;

test("typing works with no click, also after a failure", async () => {
  const { seen, pkexec } = await dialog();
  await typist.answer("wrong", "Return");
  await seen.latest((now) => ready(now) && says(/Wrong/)(now));
  await typist.answer(PASSWORD.demo, "KP_Enter");
  await expectGranted(pkexec);
  await seen.latest(({ shown }) => !shown);
});

test.each([
  ["before PAM's prompt", stack(SLOW, UNIX), says(/Starting/)],
  ["at a prompt", PASSWORD_ONLY, ready],
  ["at a cue", stack(...device(KEY_CUE), UNIX), says(/touch/)],
  ["at a confirmation", SILENT_SUCCESS, says(/Allow this/)],
  ["at a final error", stack("requisite pam_deny.so"), says(/refused/), 127],
])("Escape dismisses %s", async (_, pam, reached, code = 126) => {
  await desktop.pam(pam);
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest((now) => now.active && reached(now));
  await typist.answer("half", "Escape");
  expect((await seen.latest(({ shown }) => !shown)).field.text).toBe("");
  expect(await pkexec.exit).toBe(code);
});

test("Escape dismisses while the answer is checked", async () => {
  await desktop.pam(stack(UNIX, SLOW));
  const { seen, pkexec } = await dialog();
  await typist.answer(PASSWORD.demo, "Return");
  expect((await seen.latest(says(/Checking/))).field.text).toBe("");
  await desktop.type("", "Escape");
  expect(await pkexec.exit).toBe(126);
});

test("Tab reaches every control, and each has a name", async () => {
  const { seen } = await dialog("echo", "x".repeat(3000));
  desktop.pkexec();
  const { controls } = await seen.latest(says(/1 more/));
  const order = [
    "Show what is typed",
    "Cancel",
    "Authenticate",
    "Use a password manager",
    "Dismiss all",
    "Command",
    "Details",
    "Switch user",
    "Password",
  ];
  expect(controls.map(({ name }) => name).sort()).toEqual(order.toSorted());
  for (const name of order) {
    await desktop.type("", "Tab");
    await seen.latest(({ focus }) => focus === name);
  }
});

test("choosing another identity clears the field", async () => {
  const { seen, pkexec } = await dialog();
  await typist.answer("mine", "ISO_Left_Tab", "space");
  await seen.latest(says(/Other Admin/));
  await desktop.type("", "Tab", "Return");
  const now = await seen.latest((now) => ready(now) && !says(/Demo User/)(now));
  expect(now).toMatchObject({ focus: "Password", field: { text: "" } });
  await typist.answer(PASSWORD.other, "Return");
  await expectGranted(pkexec);
});

test("a password and Enter typed before PAM's prompt are kept for it", async () => {
  await desktop.pam(stack(SLOW, UNIX));
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest(({ active }) => active);
  await typist.answer(PASSWORD.demo, "Return");
  await seen.latest(typed(PASSWORD.demo));
  await touch(desktop, true);
  await expectGranted(pkexec);
});

test("keys typed ahead of a visible prompt stay hidden", async () => {
  await desktop.write("/etc/u2f_keys", "demo:AAAA,AAAA,es256,+presence\n");
  await desktop.pam(stack(SLOW, "required pam_u2f.so authfile=/etc/u2f_keys interactive"));
  const { seen } = await shell();
  desktop.pkexec();
  await seen.latest(({ active }) => active);
  await typist.answer("secret");
  await seen.latest(typed("secret"));
  await touch(desktop, true);
  expect((await seen.latest(ready)).field).toMatchObject({ text: "secret", hidden: true });
});

test("a request that takes another's place gets neither its text nor a stray Enter", async () => {
  const { seen, pkexec: first } = await dialog();
  const second = desktop.pkexec();
  await typist.answer("half");
  const { cookie } = await seen.latest((now) => typed("half")(now) && says(/1 more/)(now));
  await desktop.pam(SILENT_SUCCESS);
  await first.kill();
  // An Enter before the dialog has heard of the end would rightly send the text to the first request.
  await seen.latest(({ guarded }) => guarded);
  const isReplaced = (now) => now.cookie !== cookie && says(/Allow this/)(now);
  await typist.typeUntil(["Return"], () => isReplaced(seen.items.at(-1)));
  const now = seen.items.at(-1);
  await typist.type("x", "Return", "Return");
  await seen.latest(({ guarded }) => !guarded);
  expect([now.field.text, seen.items.at(-1).field.text, second.running]).toEqual(["", "", true]);
  await desktop.type("", "Return");
  await expectGranted(second);
});

test("an answer that is too long is refused with its cause, and the prompt stays", async () => {
  const { seen, pkexec } = await dialog();
  await desktop.type("é".repeat(256), "Return");
  await seen.latest((now) => ready(now) && says(/at most 510 bytes/)(now));
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("a doubled Enter sends no empty answer to the next prompt", async () => {
  await desktop.write("/etc/users.oath", "HOTP demo - 00\n", "600");
  await desktop.pam(stack(UNIX, "required pam_oath.so usersfile=/etc/users.oath"));
  const { seen, pkexec } = await dialog();
  await typist.answer(PASSWORD.demo, "Return");
  const enters = desktop.spawn("while wtype -k Return; do sleep 0.05; done");
  await seen.latest((now) => now.ready && says(/One-time/)(now));
  await desktop.type("", "Return");
  await enters.kill();
  expect((await seen.latest(ready)).focus).toMatch(/One-time/);
  await typist.answer(await desktop.user("oathtool 00"), "Return");
  await expectGranted(pkexec);
});
