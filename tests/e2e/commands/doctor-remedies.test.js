// What doctor prints is applied to the letter.
import { expect, test } from "vitest";
import { PASSWORD, UID } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { helperDropIn } from "../../desktop/sandbox.js";
import { SoftwareKey } from "../../desktop/software-key.js";
import { stack, UNIX } from "../../desktop/stacks.js";
import { doctor } from "./doctor.js";
import { desktop, expectGranted, prompted, request, useDesktop } from "../setup.js";

useDesktop();

const OATH_SECRET = "3132333435363738393031323334353637383930";

/** Puts doctor's drop-in where it says, and returns its settings. */
async function mendSandbox(detail) {
  const { sandbox } = await doctor();
  expect(sandbox).toMatchObject({ status: "fault", detail: expect.stringMatching(detail) });
  const [, name, text] = /\.service\.d\/(\S+)\.conf .*?^(\[Service\].*)/ms.exec(sandbox.remedy);
  await helperDropIn(desktop, text, name);
  expect((await doctor()).sandbox.status).toBe("ok");
  return text.split("\n").slice(1);
}

/** Waits for the failure, which must not blame the answer, and ends the request. */
async function expectRefused({ frontend, pkexec }) {
  await frontend.next("authentication_error", { code: "sandboxed" });
  frontend.send("cancel_authorization");
  expect(await pkexec.exit).not.toBe(0);
  await frontend.kill();
}

test.each([
  ["/etc/users.oath", "/etc/users.oath", ["ReadWritePaths=-/etc"]],
  [
    "${HOME}/one time/codes",
    "/home/demo/one time/codes",
    ["ProtectHome=tmpfs", 'BindPaths="-/home/demo/one time"'],
  ],
])("pam_oath with %s takes the right code only with the drop-in", async (option, file, settings) => {
  await desktop.useSocketHelper();
  await desktop.write(file, `HOTP demo - ${OATH_SECRET}\n`, "600");
  await desktop.pam(stack(`required pam_oath.so [usersfile=${option}]`, UNIX));
  const code = await desktop.user(`oathtool ${OATH_SECRET}`);
  const answered = async () => {
    const asked = await request();
    await asked.frontend.answer(code, { request: /One-time/ });
    await asked.frontend.answer(PASSWORD.demo);
    return asked;
  };
  await expectRefused(await answered());
  expect(await mendSandbox(/pam_oath can't write/)).toEqual(settings);
  await expectGranted((await answered()).pkexec);
});

test("pam_u2f with its keys at home works only with the drop-in, which outranks an older one", async () => {
  const key = new SoftwareKey();
  await desktop.useSocketHelper();
  await helperDropIn(desktop, "[Service]\nProtectHome=yes", "zzz");
  await desktop.write("/home/demo/.config/Yubico/u2f_keys", `demo:${key.registration}\n`, "600");
  await desktop.pam(stack("required pam_u2f.so manual origin=pam://test"));
  await expectRefused(await request());
  expect(await mendSandbox(/pam_u2f can't read/)).toEqual([
    "ProtectHome=tmpfs",
    "BindReadOnlyPaths=-/home/demo/.config/Yubico/u2f_keys",
    "DeviceAllow=/dev/urandom r",
  ]);
  const { frontend, pkexec } = await request();
  const { text } = await frontend.next("pam_message", { text: /pam:\/\/test/ });
  for (const line of key.assert(text)) await frontend.answer(line, { echo: true });
  await expectGranted(pkexec);
});

test("with nouserok, the drop-in does not let another admin skip their key", async () => {
  await desktop.useSocketHelper();
  await desktop.write("/home/other/.config/Yubico/u2f_keys", `other:${new SoftwareKey().registration}\n`);
  await desktop.pam(stack(UNIX, "required pam_u2f.so manual nouserok origin=pam://test"));
  await mendSandbox(/pam_u2f can't read/);
  const { frontend, cookie, pkexec } = await prompted();
  frontend.send("select_identity", { cookie, uid: UID.other });
  await frontend.answer(PASSWORD.other);
  await frontend.next("pam_message", { text: /pam:\/\/test/ });
  expect(pkexec.running).toBe(true);
});

test("swayidle's line keeps an older frontend's request back until swaylock has been unlocked", async () => {
  expect((await doctor()).locker.status).toBe("ok");
  const frontend = await desktop.frontend();
  // Its first word shows that it announces nothing.
  await frontend.settle();
  const { locker } = await doctor();
  expect(locker).toMatchObject({ status: "warning", detail: expect.stringMatching(/not set by swaylock/) });

  const [line, command] = /^lock '(.*)'$/m.exec(locker.remedy);
  await desktop.write("/home/demo/.config/swayidle/config", `${line}\n`);
  expect((await doctor()).locker).toEqual({ status: "ok", detail: expect.stringMatching(/^swayidle/) });

  // swayidle hands the command to a shell. swaylock's own setting makes it say when it has locked.
  await desktop.write("/home/demo/.config/swaylock/config", "ready-fd=1\n");
  await desktop.spawn(command).line(/^ $/);
  const hint = () => desktop.user(`loginctl show-session -P LockedHint ${desktop.session}`);
  expect(await hint()).toBe("yes");
  const pkexec = desktop.pkexec();
  await desktop.status().next("status", { requests: ({ length }) => length === 1 });
  await frontend.settle();
  expect(frontend.all("password_request")).toEqual([]);

  await desktop.type(PASSWORD.demo, "Return");
  await eventually(async () => (await hint()) === "no");
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
});
