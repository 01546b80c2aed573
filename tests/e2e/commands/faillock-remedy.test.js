import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { stack, UNIX } from "../../desktop/stacks.js";
import { arch, fedora } from "../../unit/trusted/pam-distributions.js";
import { desktop, expectGranted, prompted, request, useDesktop } from "../setup.js";

useDesktop();

// No finger is enrolled, so the real module gives way to the password at once.
const READER = "sufficient pam_fprintd.so";

async function doctor(name) {
  const { stdout } = await desktop.spawn([AGENT, "doctor", "--json"]).result();
  return JSON.parse(stdout).checks.find((check) => check.name === name);
}

async function dismiss() {
  const { frontend, pkexec } = await prompted();
  frontend.send("cancel_authorization");
  expect(await pkexec.exit).toBe(126);
  await frontend.kill();
}

test.each([
  ["Arch", arch(READER)],
  ["Fedora", fedora({ sssd: true, faillock: true })(READER)],
])(
  "on %s's stack, doctor's line keeps broken-off prompts off the tally, and only those",
  async (_, files) => {
    await desktop.useSocketHelper();
    await desktop.pam(`${files["polkit-1"]}account required pam_unix.so\n`);
    await desktop.write("/etc/pam.d/system-auth", files["system-auth"]);
    await dismiss();
    expect(await desktop.tally()).toBe(1);
    await desktop.root("faillock --user demo --reset");

    const { status, remedy } = await doctor("faillock");
    expect(status).toBe("warning");
    const [, file, present, replacement] = /edit (\S+) and replace\n +(.*)\nwith\n +(.*)/.exec(remedy);
    const lines = (await desktop.root(`cat ${file}`)).split("\n");
    expect(lines).toContain(present);
    await desktop.write(file, lines.map((line) => `${line === present ? replacement : line}\n`).join(""));
    expect(await doctor("faillock")).toEqual({
      name: "faillock",
      status: "ok",
      detail: "demo is not locked",
    });

    for (let count = 0; count < 4; count++) await dismiss();
    expect(await desktop.tally()).toBe(0);

    const wrong = await request();
    await wrong.frontend.answer("wrong");
    await wrong.frontend.next("password_request");
    wrong.frontend.send("cancel_authorization");
    expect([await wrong.pkexec.exit, await desktop.tally()]).toEqual([126, 1]);

    const right = await request();
    await right.frontend.answer(PASSWORD.demo);
    await expectGranted(right.pkexec);
  },
);

test.each([
  ["", "ok", /keeps the reader for up to 30 s/],
  ["timeout=12", "ok", /keeps the reader for up to 12 s/],
  ["timeout=-1", "warning", /keeps the reader until it is touched/],
])("doctor says how long the socket helper keeps a reader with %j", async (option, status, detail) => {
  await desktop.useSocketHelper();
  await desktop.pam(stack(`${READER} ${option}`, UNIX));
  expect(await doctor("helper")).toMatchObject({ status, detail: expect.stringMatching(detail) });
});
