// labwc's lock screen always keeps the keyboard, so here the dialog asks for it before it has been drawn.
import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { lock } from "../../desktop/locker.js";
import { Reader, READER } from "../../desktop/reader.js";
import { stack, UNIX } from "../../desktop/stacks.js";
import { answerUnprobed, desktop, dialog, expectGranted, ready, says, shell, useDesktop } from "../setup.js";

useDesktop(() => ({ compositor: "labwc" }));

const setRefreshRate = (hz) => desktop.user(`wlr-randr --output HEADLESS-1 --custom-mode 1280x800@${hz}Hz`);

test("keystrokes in the first moment arrive in the field, while PAM still waits for the frames", async () => {
  const { seen } = await shell();
  // The first moment then lasts long enough to type in.
  await setRefreshRate(1.5);
  desktop.later(() => setRefreshRate(60));
  const status = desktop.status();
  desktop.pkexec();
  await seen.latest(({ active }) => active);
  await desktop.type("first");
  await seen.latest(({ field }) => field.text === "first");
  const states = status.all("status").flatMap(({ requests }) => requests.map(({ state }) => state));
  expect([...new Set(states)]).toEqual(["INITIATED"]);
  await setRefreshRate(60);
  expect((await seen.latest(ready)).field.text).toBe("first");
});

test("the bundled dialog grants", async () => {
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("a wrong password is asked again, and Escape dismisses", async () => {
  const { seen, pkexec } = await dialog();
  await desktop.type("wrong", "Return");
  await seen.latest((now) => says(/Wrong password/)(now) && ready(now));
  await desktop.type("", "Escape");
  expect(await pkexec.result()).toMatchObject({ code: 126, stdout: "" });
});

test("behind a locker, the locker gets every key, and the request is there after the unlock", async () => {
  const { seen } = await shell();
  const locker = await lock(desktop);
  const pkexec = desktop.pkexec();
  await seen.latest(({ shown }) => shown);
  await desktop.type(PASSWORD.demo, "Return");
  expect(await Promise.race([locker.exit.then(() => "unlocked"), pkexec.exit])).toBe("unlocked");
  await seen.latest(ready);
  expect([pkexec.running, seen.items.filter(({ field }) => field.text)]).toEqual([true, []]);
  await desktop.type(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("a request that comes just before the unlock gets the keyboard after it", async () => {
  const { seen } = await shell();
  const locker = await lock(desktop);
  const pkexec = desktop.pkexec();
  await seen.latest(({ shown }) => shown);
  await locker.unlock();
  await seen.latest(ready);
  await desktop.type(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("a lock clears a half-typed password, and the locker gets every keystroke", async () => {
  const { seen, pkexec } = await dialog();
  await desktop.type("half");
  await seen.latest(({ field }) => field.text === "half");
  const locker = await lock(desktop);
  await seen.latest(({ field }) => field.text === "");
  await desktop.type(PASSWORD.demo, "Return");
  expect(await Promise.race([locker.exit.then(() => "unlocked"), pkexec.exit])).toBe("unlocked");
  expect((await seen.latest(ready)).field.text).toBe("");
});

test("a touch after a lock grants nothing, and the dialog has the keys after the unlock", async () => {
  await desktop.configure("confirm_silent_success = false");
  const reader = await Reader.enrol(desktop);
  await desktop.pam(stack(READER, UNIX));
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest(says(/fingerprint reader/));
  const locker = await lock(desktop);
  await reader.offer();
  const waits = desktop.status().next("status", { requests: ([first]) => first?.state === "INITIATED" });
  expect(await Promise.race([waits.then(() => "waits"), pkexec.exit])).toBe("waits");
  await reader.released();
  await locker.unlock();
  await seen.latest(ready);
  await desktop.type(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});
