// The consent rule's harder cases, with the real PAM, fprintd and dialog. The waits in here are the user's own.
import { setTimeout as pause } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { Reader, READER } from "../../desktop/reader.js";
import { device, faillock, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { typist, useTypist } from "../../e2e/quickshell/person.js";
import {
  desktop,
  dialog,
  expectGranted,
  prompted,
  ready,
  request,
  says,
  setLocked,
  shell,
  useDesktop,
} from "../../e2e/setup.js";

useDesktop();
useTypist();

let reader;
beforeAll(async () => (reader = await Reader.enrol(desktop)));

test("a wrong password does not vouch for a touch on a screen that draws once a second", async () => {
  await desktop.pam(stack(...device(KEY_CUE), UNIX));
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest(says(/touch/));
  await touch(desktop, false);
  await seen.latest(ready);
  await typist.answer("wrong", "Return");
  await seen.latest(says(/Wrong/));
  await desktop.user("swaymsg -- output '*' mode --custom 1280x800@1Hz");
  desktop.later(() => desktop.user("swaymsg -- output '*' mode --custom 1280x800@60Hz"));
  await pause(4000);
  await touch(desktop, true);
  const asked = seen.latest(says(/Allow this/)).then(() => "asked");
  expect(await Promise.race([asked, pkexec.exit.then(() => "granted")])).toBe("asked");
});

test("a typo before a fingerprint reader is told at once, and the right password does not wait for the reader", async () => {
  desktop.later(() => reader.reset());
  await desktop.pam(stack("sufficient pam_unix.so nodelay", `${READER} timeout=600`, "required pam_deny.so"));
  const { seen, pkexec } = await dialog();
  for (const [attempt, typo] of ["typo", "again"].entries()) {
    await typist.type(typo, "Return");
    await desktop.frontend().then(async (frontend) => {
      await frontend.next("authentication_state_changed", { retry_count: attempt + 1 });
      await frontend.kill();
    });
    await seen.latest((now) => ready(now) && says(/Wrong password/)(now));
  }
  await desktop.screenshot("typo-before-reader");
  expect(await reader.inUse()).toBe(true);
  await typist.type(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("after such a typo the finger works too, and a third wrong password ends the request", async () => {
  desktop.later(() => reader.reset());
  await desktop.pam(stack("sufficient pam_unix.so nodelay", READER, "required pam_deny.so"));
  const first = await prompted();
  first.frontend.reply(first.prompt, "typo");
  await first.frontend.next("authentication_error", { code: "wrong_answer" });
  await reader.touch();
  await expectGranted(first.pkexec);
  await reader.released();

  const { frontend, pkexec, prompt } = await prompted();
  frontend.reply(prompt, "one");
  for (const typo of ["two", "three"])
    frontend.reply(await frontend.next("password_offer", { status: "open" }), typo);
  await frontend.next("authentication_error", { code: "attempts_used" });
  expect(await pkexec.exit).toBe(127);
});

test("with confirm_silent_success = false, a success just after an unlock still asks, and a later one does not", async () => {
  await desktop.configure("confirm_silent_success = false");
  await desktop.pam(SILENT_SUCCESS);
  await setLocked(true);
  const frontend = await desktop.frontend();
  const pkexec = desktop.pkexec();
  await desktop.status().next("status", { requests: ({ length }) => length === 1 });
  await setLocked(false);
  await frontend.next("confirmation_request");
  frontend.send("cancel_authorization");
  expect(await pkexec.exit).toBe(126);
  await pause(2100);
  await expectGranted(desktop.pkexec());
});

test("an unlock_time of more than a week is ignored, as pam_faillock ignores it", async () => {
  await desktop.write("/etc/security/faillock.conf", "deny = 1\nunlock_time = 120\nunlock_time = 604801\n");
  await desktop.pam(faillock());
  const { frontend } = await request();
  await frontend.answer("wrong");
  const { default_message } = await frontend.next("authentication_error", { code: "account_locked" });
  // A lock that ends more than half a day from now is given with its date.
  expect(default_message).toMatch(/until \d\d:\d\d\./);
  await frontend.next("pam_message", { text: /\(2 minutes left/ });
});
