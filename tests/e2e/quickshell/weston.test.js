// A compositor with no layer shell, where the dialog is an ordinary window.
import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { desktop, dialog, expectGranted, ready, says, useDesktop } from "../setup.js";
import { typist, useTypist } from "./person.js";

useDesktop(() => ({ compositor: "weston" }));
useTypist();

test("the bundled dialog grants", async () => {
  const pkexec = desktop.pkexec();
  await desktop.status().next("status", { requests: ([first]) => first?.state === "WAITING_FOR_PASSWORD" });
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("the whole card shows, a wrong password is asked again, and the next request comes too", async () => {
  const { seen, pkexec } = await dialog();
  await typist.answer("wrong", "Return");
  const { box, window } = await seen.latest((now) => says(/Wrong password/)(now) && ready(now));
  await desktop.screenshot("weston");
  expect([box.y, box.height, box.width]).toEqual([0, window.height, window.width]);
  await typist.press("Escape");
  expect(await pkexec.exit).toBe(126);
  await seen.latest(({ shown }) => !shown);
  const next = desktop.pkexec();
  await seen.latest(ready);
  await typist.answer(PASSWORD.demo, "Return");
  await expectGranted(next);
});
