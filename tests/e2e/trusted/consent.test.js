import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { device, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { desktop, expectGranted, prompted, request, setLocked, useDesktop } from "../setup.js";

useDesktop();

test("an empty password that PAM accepts unasked is held until the user confirms", async () => {
  await desktop.pam(stack("required pam_unix.so nullok"));
  await desktop.change("passwd -d demo", `echo demo:${PASSWORD.demo} | chpasswd`);
  const { frontend, pkexec, cookie } = await request();
  await frontend.next("confirmation_request", { cookie });
  await desktop.noHelperLeft();
  expect(pkexec.running).toBe(true);
  frontend.send("confirm_authorization", { cookie });
  await expectGranted(pkexec);
});

test("denying the confirmation denies, although PAM succeeded", async () => {
  await desktop.pam(SILENT_SUCCESS);
  const { frontend, pkexec } = await request();
  await frontend.next("confirmation_request");
  frontend.send("cancel_authorization");
  expect(await pkexec.result()).toMatchObject({ code: 126, stdout: "" });
});

test("a confirmation does not stand in for a password", async () => {
  const { frontend, cookie } = await prompted();
  frontend.send("confirm_authorization", { cookie });
  expect((await frontend.next("error")).error).toMatch(/no confirmation/);
});

test("confirmation can be turned off", async () => {
  await desktop.configure("confirm_silent_success = false");
  await desktop.pam(SILENT_SUCCESS);
  await expectGranted((await request()).pkexec);
});

test("PAM starts only once a frontend is there", async () => {
  await desktop.configure(
    "bundled_dialog = false\nfrontend_wait_seconds = 60\nconfirm_silent_success = false",
  );
  await desktop.pam(SILENT_SUCCESS);
  const pkexec = desktop.pkexec();
  await desktop.status().next("status", { requests: ({ length }) => length === 1 });
  expect([await desktop.processes("polkit-agent-helper-1"), pkexec.running]).toEqual([[], true]);
  await desktop.frontend();
  await expectGranted(pkexec);
});

test("while the session is locked, a request waits and PAM does not run", async () => {
  await setLocked(true);
  await desktop.restartAgent();
  const frontend = await desktop.frontend();
  const pkexec = desktop.pkexec();
  await desktop.status().next("status", { requests: ({ length }) => length === 1 });
  expect(await desktop.processes("polkit-agent-helper-1")).toEqual([]);
  frontend.send("cancel_authorization");
  expect(await frontend.next("cancel_acknowledgment")).toMatchObject({ count: 0 });
  expect(frontend.all("show_auth_dialog")).toEqual([]);
  await setLocked(false);
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("locking mid-prompt stops PAM, and unlocking asks afresh", async () => {
  const { frontend, pkexec, prompt } = await prompted();
  await setLocked(true);
  await frontend.next("authentication_state_changed", { state: "INITIATED" });
  await desktop.noHelperLeft();
  frontend.reply(prompt, PASSWORD.demo);
  await frontend.next("error", { error: /no prompt/ });
  await setLocked(false);
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("locking withdraws a confirmation", async () => {
  await desktop.pam(SILENT_SUCCESS);
  const { frontend, cookie } = await request();
  await frontend.next("confirmation_request");
  await setLocked(true);
  await frontend.next("authentication_state_changed", { state: "INITIATED" });
  frontend.send("confirm_authorization", { cookie });
  expect((await frontend.next("error")).error).toMatch(/no confirmation/);
});

const echo = (text) => `optional pam_echo.so ${text}`;
const PERMIT = "required pam_permit.so";

test.each([
  ["a face module's announcement", [echo("Identified face as demo"), PERMIT]],
  ["a banner", [echo("Authorised use only"), PERMIT]],
  ["a banner that speaks of touching", [echo("Keep in touch"), "required pam_exec.so quiet /bin/true"]],
  ["a cue that nothing waits for", [echo(KEY_CUE), PERMIT]],
])("%s does not stand in for consent", async (_, rules) => {
  await desktop.pam(stack(...rules));
  const { frontend, pkexec } = await request();
  await frontend.next("confirmation_request");
  frontend.send("cancel_authorization");
  expect(await pkexec.exit).toBe(126);
});

test("a key's cue that times out does not stand in for consent to a silent module after it", async () => {
  await desktop.pam(stack(...device(KEY_CUE), "sufficient pam_exec.so quiet /bin/true", UNIX));
  const { frontend, pkexec, cookie } = await request();
  await touch(desktop, false);
  await frontend.next("confirmation_request");
  frontend.send("confirm_authorization", { cookie });
  await expectGranted(pkexec);
});
