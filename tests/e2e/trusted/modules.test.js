// Where the sources of polkit and of PAM's modules differ from what one would assume.
import { beforeAll, expect, test } from "vitest";
import { AGENT, HELPER, PASSWORD } from "../../desktop/desktop.js";
import { Reader, READER } from "../../desktop/reader.js";
import { helperDropIn } from "../../desktop/sandbox.js";
import { faillock, KEY_CUE, stack, touch, UNIX } from "../../desktop/stacks.js";
import { doctor } from "../commands/doctor.js";
import { desktop, expectGranted, expectWorking, request, useDesktop } from "../setup.js";

useDesktop();

beforeAll(() => Reader.enrol(desktop));

/** A copy of one of Linux-PAM's modules, under the name of another. */
async function standIn(name, original) {
  const copy = `/opt/modules/${name}.so`;
  await desktop.change(`install -D /usr/lib/*/security/${original}.so ${copy}`, `rm ${copy}`);
  return copy;
}

async function expectAsked({ frontend, pkexec }) {
  await frontend.next("confirmation_request");
  frontend.send("cancel_authorization");
  expect(await pkexec.exit).toBe(126);
}

test.each([
  ["pam_yubico", "mode=challenge-response"],
  ["pam_krb5", "try_pkinit"],
])("a success of %s after a reader's cue is not taken for a touch", async (module, options) => {
  await desktop.pam(stack(READER, `sufficient ${await standIn(module, "pam_permit")} ${options}`, UNIX));
  const asked = await request();
  await asked.frontend.next("pam_message", { text: /Swipe your/ });
  await desktop.root("systemctl kill -s KILL fprintd"); // pam_fprintd then gives up without a word.
  await expectAsked(asked);
});

test("a key under nouserok needs no click after its own cue, and does after another rule's", async () => {
  await desktop.write("/opt/key.sh", `#!/bin/sh\necho '${KEY_CUE}'\nexec /opt/test/device.sh\n`, "755");
  const key = `sufficient ${await standIn("pam_u2f", "pam_exec")} stdout quiet`;
  await desktop.pam(stack(`${key} /opt/key.sh nouserok cue`, UNIX));
  const { pkexec } = await request();
  await touch(desktop, true);
  await expectGranted(pkexec);

  await desktop.pam(stack(`optional pam_echo.so ${KEY_CUE}`, `${key} /bin/true nouserok cue`, UNIX));
  await expectAsked(await request());
});

test("with the helper's diagnosis in the journal, a password is called wrong only where that is known", async () => {
  await desktop.useSocketHelper();
  await helperDropIn(desktop, "[Service]\nStandardError=journal");
  await desktop.root("install -d -m 755 /run/faillock");
  await desktop.pam(`${faillock()}account required pam_deny.so\n`);
  desktop.later(() => desktop.root("systemctl reset-failed"));
  const { frontend } = await request();
  await frontend.answer(PASSWORD.demo);
  expect((await frontend.next("authentication_error")).code).toBe("answer_refused");
  await frontend.answer("wrong");
  expect((await frontend.next("authentication_error")).code).toBe("wrong_answer");
});

test("on a kernel without SO_PEERPIDFD, the error and doctor name the cause", async () => {
  const complaint =
    "pidfd not supported on this platform, disable polkit-agent-helper.socket and use setuid helper.";
  await desktop.write(
    "/opt/old.sh",
    `read -r _; read -r _; echo 'polkit-agent-helper-1: ${complaint}' >&2; echo FAILURE`,
  );
  await desktop.useSocketHelper();
  await helperDropIn(desktop, "[Service]\nExecStart=\nExecStart=/bin/sh /opt/old.sh");
  const { frontend, pkexec } = await request();
  expect((await frontend.next("authentication_error")).default_message).toMatch(/Linux 6\.5/);
  expect(await pkexec.exit).toBe(127);
  const { code, stdout } = await desktop.spawn(["setarch", "--uname-2.6", AGENT, "doctor"]).result();
  expect([code, stdout]).toEqual([1, expect.stringMatching(/fault +helper.*Linux 6\.5.*\n.*disable --now/)]);
});

test("the helper is found where Guix keeps it", async () => {
  // Behind a link, since this /run takes no setuid program.
  await desktop.change(
    `mkdir /opt/bin /run/privileged; mv ${HELPER} /opt/bin; ln -s /opt/bin /run/privileged/bin`,
    `mv /opt/bin/* ${HELPER}; rm -r /opt/bin /run/privileged`,
  );
  await expectWorking();
});

test("a stack in /usr/share/pam/pam.d is read", async () => {
  await desktop.write("/usr/share/pam/pam.d/shared", faillock());
  await desktop.pam("auth include shared\n");
  expect((await doctor()).faillock.detail).toBe("demo is not locked");
});
