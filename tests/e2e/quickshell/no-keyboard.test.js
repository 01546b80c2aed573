import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { Typist } from "../../desktop/typist.js";
import { desktop, expectGranted, says, shell, useDesktop } from "../setup.js";

useDesktop();

test("a keyboard that is plugged in after the prompt has come answers it", async () => {
  await desktop.user("pkill -x wtype");
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  expect((await seen.latest(says(/Starting/))).active).toBe(false);
  await desktop.drawn("1d2029");
  await seen.latest(says(/keyboard/));
  const typist = await Typist.plugIn(desktop);
  await seen.latest(({ active }) => active);
  await typist.type(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});
