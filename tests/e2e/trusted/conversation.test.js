import { describe, expect, test } from "vitest";
import { HELPER, PASSWORD } from "../../desktop/desktop.js";
import { allowKeys, allowOath } from "../../desktop/sandbox.js";
import { SoftwareKey } from "../../desktop/software-key.js";
import { device, FINGER_CUE, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { desktop, expectGranted, prompted, request, TRANSPORTS, useDesktop } from "../setup.js";

useDesktop();

const OATH_SECRET = "3132333435363738393031323334353637383930";

async function enrol(...rules) {
  const key = new SoftwareKey();
  await allowKeys(desktop);
  await desktop.write("/etc/u2f_keys", `demo:${key.registration}\n`);
  await desktop.pam(
    stack(
      ...rules.map((rule) =>
        rule.replace("pam_u2f.so", "pam_u2f.so authfile=/etc/u2f_keys origin=pam://test"),
      ),
    ),
  );
  return key;
}

async function signChallenge(frontend, key) {
  const { text } = await frontend.next("pam_message", { text: /pam:\/\/test/ });
  for (const line of key.assert(text)) await frontend.answer(line, { echo: true });
}

describe.each(TRANSPORTS)("through the %s helper", (transport, use) => {
  test("a password", async () => {
    await use();
    const { frontend, pkexec, prompt } = await prompted();
    const [helper] = await desktop.processes("polkit-agent-helper-1");
    const parent = Number(await desktop.root(`ps -o ppid= -p ${helper}`));
    expect(parent).toBe(transport === "socket" ? 1 : await desktop.agentPid());
    frontend.reply(prompt, PASSWORD.demo);
    await expectGranted(pkexec);
  });

  test("a password, then a one-time code; after a wrong code both are asked again", async () => {
    await use();
    await allowOath(desktop);
    await desktop.write("/etc/users.oath", `HOTP demo - ${OATH_SECRET}\n`, "600");
    await desktop.pam(stack(UNIX, "required pam_oath.so usersfile=/etc/users.oath digits=6"));
    const { frontend, pkexec } = await request();
    for (const code of ["000000", await desktop.user(`oathtool ${OATH_SECRET}`)]) {
      await frontend.answer(PASSWORD.demo, { request: "Password: " });
      await frontend.answer(code, { request: /One-time password/ });
    }
    await expectGranted(pkexec);
    expect(frontend.all("password_request")).toHaveLength(4);
  });

  test("real pam_u2f, answered by a software key", async () => {
    await use();
    const key = await enrol("required pam_u2f.so manual");
    const { frontend, pkexec } = await request();
    await frontend.next("authentication_method_changed", { method: "FIDO" });
    await signChallenge(frontend, new SoftwareKey());
    await frontend.next("authentication_error", { code: "key_failed" });
    await signChallenge(frontend, key);
    await expectGranted(pkexec);
  });

  test("a key's prompt takes an empty answer and falls through to the password", async () => {
    await use();
    await enrol("sufficient pam_u2f.so interactive [prompt=Schlüssel einstecken: FIDO 🔑]", UNIX);
    const { frontend, pkexec } = await request();
    await frontend.answer("", { request: "Schlüssel einstecken: FIDO 🔑", echo: true });
    await frontend.next("authentication_method_failed", { method: "FIDO" });
    await frontend.next("authentication_method_changed", { method: "PASSWORD" });
    await frontend.answer(PASSWORD.demo);
    await expectGranted(pkexec);
    expect(frontend.all("authentication_state_changed").at(-1).retry_count).toBe(0);
  });

  test.each([
    [KEY_CUE, "FIDO"],
    [FINGER_CUE, "FINGERPRINT"],
  ])("the cue '%s' needs no answer", async (cue, method) => {
    await use();
    await desktop.pam(stack(...device(cue), UNIX));
    const { frontend, pkexec } = await request();
    await frontend.next("authentication_method_changed", { method });
    await frontend.next("pam_message", { level: "info", text: cue });
    await touch(desktop, true);
    await expectGranted(pkexec);
    expect(frontend.all("password_request")).toEqual([]);
  });

  test("a dismissal works at once while PAM is blocked", async () => {
    await use();
    await desktop.pam(stack(...device(KEY_CUE), UNIX));
    const { frontend, pkexec } = await request();
    await frontend.next("pam_message");
    frontend.send("cancel_authorization");
    expect(await pkexec.exit).toBe(126);
  });

  test("a stack that fails without asking is explained once, in PAM's words", async () => {
    await use();
    await desktop.pam(stack("optional pam_echo.so Closed for maintenance", "requisite pam_deny.so"));
    const { frontend, pkexec } = await request();
    expect(await pkexec.exit).toBe(127);
    await frontend.next("authorization_result");
    expect(frontend.all("pam_message")).toHaveLength(1);
    expect(frontend.all("authentication_error")).toMatchObject([
      { state: "ERROR", technical_details: expect.stringMatching(/Closed for maintenance/) },
    ]);
    expect(frontend.all("authentication_state_changed").at(-1).retry_count).toBe(0);
  });

  test("an expired account is not called a wrong password", async () => {
    await use();
    await desktop.change("chage -E 1 demo", "chage -E -1 demo");
    const { frontend, pkexec } = await request();
    await frontend.answer(PASSWORD.demo);
    await frontend.next("pam_message", { level: "error", text: /account has expired/ });
    await frontend.next("authentication_error", { state: "ERROR", code: "account_refused" });
    expect(await pkexec.exit).toBe(127);
  });

  test("a helper that crashes is explained once", async () => {
    await use();
    const { frontend, pkexec } = await prompted();
    await desktop.root(`kill -KILL ${await desktop.processes("polkit-agent-helper-1")}`);
    await frontend.next("authentication_error", { state: "ERROR", code: "helper_failed" });
    expect(await pkexec.exit).toBe(127);
    expect(frontend.all("password_request")).toHaveLength(1);
  });
});

test("a non-ASCII password", async () => {
  await desktop.change("echo 'demo:pässwörd 密码 \\\\' | chpasswd", `echo demo:${PASSWORD.demo} | chpasswd`);
  const { frontend, pkexec } = await request();
  await frontend.answer("pässwörd 密码 \\");
  await expectGranted(pkexec);
});

test("a key that fails on its own uses up no attempt", async () => {
  await desktop.configure("max_attempts = 1");
  await desktop.pam(stack(...device(KEY_CUE), UNIX));
  const { frontend, pkexec } = await request();
  await touch(desktop, false);
  await frontend.next("authentication_method_failed", { method: "FIDO" });
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("a socket that refuses falls back to the setuid helper", async () => {
  await desktop.write("/run/polkit/agent-helper.socket", "");
  const { frontend, pkexec } = await request();
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
});

test.each([
  ["missing", `mv ${HELPER} /root/helper`, `mv /root/helper ${HELPER}`, /not installed/],
  ["not setuid", `chmod u-s ${HELPER}`, `chmod u+s ${HELPER}`, /needs to be setuid root/],
])("a helper that is %s is explained", async (_, damage, repair, cause) => {
  await desktop.change(damage, repair);
  const { frontend, pkexec } = await request();
  await frontend.next("authentication_error", {
    state: "ERROR",
    code: "helper_failed",
    technical_details: cause,
  });
  expect(await pkexec.exit).toBe(127);
});

describe("with a script around the real helper", () => {
  async function wrapHelper(script) {
    await desktop.change(`cp -p ${HELPER} /usr/local/bin/real-helper`, "rm /usr/local/bin/real-helper");
    await desktop.write(HELPER, `#!/bin/sh\n${script}\n`, "755");
  }

  test("stray lines are passed over, and success with a prompt still open needs confirming", async () => {
    await desktop.pam(SILENT_SUCCESS);
    await wrapHelper(
      `printf 'debug: noise\\n\\nPAM_PROMPT_ECHO_OFF Password: \\nSUCCESS?\\n'; exec /usr/local/bin/real-helper "$1"`,
    );
    const { frontend, pkexec, cookie } = await prompted();
    await frontend.next("confirmation_request");
    frontend.send("confirm_authorization", { cookie });
    await expectGranted(pkexec);
    expect(frontend.all("pam_message")).toEqual([]);
  });

  test("a SUCCESS that the helper never told polkitd of grants nothing", async () => {
    await wrapHelper("echo PAM_TEXT_INFO hello; echo SUCCESS");
    const { frontend, pkexec, cookie } = await request();
    await frontend.next("confirmation_request");
    frontend.send("confirm_authorization", { cookie });
    expect(await pkexec.exit).toBe(127);
  });

  test.each([
    ["messages", "yes PAM_TEXT_INFO flood", /more than 500 messages/],
    ["noise", "yes noise", /more than \d+ bytes/],
    ["one endless line", "cat /dev/zero", /a line of more than/],
  ])("a helper that floods with %s is cut off", async (_, flood, cause) => {
    await wrapHelper(`exec ${flood}`);
    const { frontend, pkexec } = await request();
    await frontend.next("authentication_error", { technical_details: cause });
    expect(await pkexec.exit).toBe(127);
  });
});
