import { beforeEach, describe, expect, test } from "vitest";
import { PASSWORD, UID } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { allowOath } from "../../desktop/sandbox.js";
import { device, faillock, KEY_CUE, touch } from "../../desktop/stacks.js";
import { desktop, expectGranted, prompted, request, setLocked, TRANSPORTS, useDesktop } from "../setup.js";

useDesktop();

describe.each(TRANSPORTS)("under pam_faillock with the %s helper", (_, use) => {
  beforeEach(async () => {
    await use();
    await desktop.pam(faillock());
  });

  test("four dismissals count nothing, and the password still works", async () => {
    for (let count = 0; count < 4; count++) {
      const { frontend, pkexec } = await prompted();
      frontend.send("cancel_authorization");
      expect(await pkexec.exit).toBe(126);
    }
    expect(await desktop.tally()).toBe(0);
    const { frontend, pkexec } = await request();
    await frontend.answer(PASSWORD.demo);
    await expectGranted(pkexec);
  });

  test("switching identity counts nothing", async () => {
    const { frontend, pkexec, cookie } = await prompted();
    frontend.send("select_identity", { cookie, uid: UID.other });
    await frontend.answer(PASSWORD.other);
    await expectGranted(pkexec);
    expect(await desktop.tally()).toBe(0);
  });

  test("a timeout counts nothing", async () => {
    await desktop.configure("timeout_seconds = 2");
    const { pkexec } = await prompted();
    expect([await pkexec.exit, await desktop.tally()]).toEqual([126, 0]);
  });

  test("a caller going away counts nothing", async () => {
    const { frontend, pkexec } = await prompted();
    await pkexec.kill();
    await frontend.next("authorization_result");
    expect(await desktop.tally()).toBe(0);
  });

  test("a screen lock counts nothing", async () => {
    const { frontend } = await prompted();
    await setLocked(true);
    await frontend.next("authentication_state_changed", { state: "INITIATED" });
    expect(await desktop.tally()).toBe(0);
  });

  test("stopping the service counts nothing", async () => {
    await prompted();
    await desktop.stopAgent();
    expect(await desktop.tally()).toBe(0);
  });

  test("a dismissal right after the right password counts nothing", async () => {
    const { frontend, pkexec, prompt } = await prompted();
    frontend.socket.cork();
    frontend.reply(prompt, PASSWORD.demo);
    frontend.send("cancel_authorization");
    frontend.socket.uncork();
    expect(await pkexec.exit).toBe(126);
    await desktop.root(
      "until [ -z \"$(systemctl list-units -q --state=activating 'polkit-agent-helper@*')\" ]; do sleep 0.05; done",
    );
    expect(await desktop.tally()).toBe(0);
  });

  test("a wrong password counts once, and dismissing the retry adds nothing", async () => {
    const { frontend, pkexec } = await request();
    await frontend.answer("wrong");
    await frontend.next("password_request");
    frontend.send("cancel_authorization");
    expect([await pkexec.exit, await desktop.tally()]).toEqual([126, 1]);
  });

  test("a locked account is told so before it types", async () => {
    const { frontend, pkexec } = await request();
    for (const answer of ["one", "two", "three"]) await frontend.answer(answer);
    expect([await pkexec.exit, await desktop.tally()]).toEqual([127, 3]);
    desktop.pkexec();
    await frontend.next("show_auth_dialog");
    await frontend.next("pam_message", { text: /account is locked/ });
  });

  test("a key's cue still appears at once", async () => {
    await desktop.pam(faillock(...device(KEY_CUE)));
    const { frontend, pkexec } = await request();
    await frontend.next("pam_message", { text: KEY_CUE });
    expect(frontend.all("password_request")).toEqual([]);
    await touch(desktop, true);
    await expectGranted(pkexec);
  });
});

test("on an unknown stack, any number of dismissals add one failure, and PAM then starts on Enter", async () => {
  await desktop.useSocketHelper();
  await desktop.pam(faillock("optional pam_exec.so quiet /bin/true"));
  for (let count = 0; count < 4; count++) {
    const { frontend, pkexec } = await prompted();
    frontend.send("cancel_authorization");
    expect(await pkexec.exit).toBe(126);
  }
  expect(await desktop.tally()).toBe(1);
  const { frontend, pkexec } = await request();
  await frontend.answer("", { request: "Press Enter to start." });
  await frontend.answer(PASSWORD.demo, { request: "Password: " });
  await expectGranted(pkexec);
  await desktop.noHelperLeft();
  desktop.pkexec();
  await frontend.next("password_request", { request: "Password: " });
});

test("a helper that was started ahead of the password leaves no failed unit", async () => {
  await desktop.useSocketHelper();
  await desktop.pam(faillock());
  await desktop.root("systemctl reset-failed");
  for (const end of [(pkexec) => pkexec.kill(), () => desktop.stopAgent()]) {
    const { pkexec } = await prompted();
    await eventually(async () => (await desktop.processes("polkit-agent-helper-1")).length > 0);
    await end(pkexec);
    expect(await desktop.tally()).toBe(0);
  }
  expect(await desktop.root("systemctl list-units -q --failed 'polkit-agent-helper@*'")).toBe("");
});

test("an answer given ahead of PAM never goes to another prompt", async () => {
  await allowOath(desktop);
  await desktop.useSocketHelper();
  await desktop.pam(faillock());
  const { frontend, pkexec, prompt } = await prompted();
  await desktop.write("/etc/users.oath", "HOTP demo - 00\n", "600");
  await desktop.pam(faillock("requisite pam_oath.so usersfile=/etc/users.oath"));
  frontend.reply(prompt, PASSWORD.demo);
  await frontend.answer(await desktop.user("oathtool 00"), { request: /One-time/ });
  await frontend.answer(PASSWORD.demo, { request: "Password: " });
  await expectGranted(pkexec);
  expect(frontend.all("authentication_error")).toEqual([]);
});
