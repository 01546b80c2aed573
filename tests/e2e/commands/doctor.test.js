import { expect, test } from "vitest";
import { AGENT, CONFIG, HELPER, SOCKETS } from "../../desktop/desktop.js";
import { faillock, stack, UNIX } from "../../desktop/stacks.js";
import { doctor } from "./doctor.js";
import { desktop, request, rival, setLocked, useDesktop } from "../setup.js";

useDesktop();

const troubles = (checks) => Object.keys(checks).filter((name) => checks[name].status !== "ok");

test.each([
  ["setuid", () => {}],
  ["socket", () => desktop.useSocketHelper()],
])(
  "a sound desktop with the %s helper has no fault, and the check costs no attempt",
  async (transport, use) => {
    await use();
    await desktop.pam(faillock());
    const checks = await doctor();
    expect([troubles(checks), checks.helper.detail.split(",")[0], await desktop.tally()]).toEqual([
      [],
      transport,
      0,
    ]);
  },
);

async function sandboxedKey() {
  await desktop.useSocketHelper();
  await desktop.pam(stack("sufficient pam_u2f.so cue", UNIX));
}

async function lockAccount() {
  await desktop.pam(faillock());
  const { frontend, pkexec } = await request();
  for (const answer of ["one", "two", "three"]) await frontend.answer(answer);
  await pkexec.exit;
}

async function yieldSession() {
  await desktop.stopAgent();
  await rival();
  await desktop.user(`systemctl --user start ${AGENT}`);
  await desktop.status().next("status", { standing: "rival", frontends: 1 });
}

async function loseDisplay() {
  await desktop.user("systemctl --user unset-environment WAYLAND_DISPLAY");
  desktop.later(() => desktop.user("systemctl --user import-environment WAYLAND_DISPLAY"));
}

const change = (damage, repair) => () => desktop.change(damage, repair);

test.each([
  [
    "polkitd",
    /masked|polkit/i,
    change("systemctl mask --now polkit", "systemctl unmask polkit; systemctl start polkit"),
  ],
  ["registered", /not running/, () => desktop.stopAgent()],
  ["rival", /^quickshell \(pid \d+\) holds/, yieldSession],
  ["helper", /not setuid/, change(`chmod u-s ${HELPER}`, `chmod u+s ${HELPER}`)],
  ["helper", /not installed/, change(`mv ${HELPER} /root/helper`, `mv /root/helper ${HELPER}`)],
  ["socket", /has mode 666/, change(`chmod 666 ${SOCKETS}/status`, `chmod 600 ${SOCKETS}/status`)],
  ["frontends", /requests are denied/, () => desktop.configure("bundled_dialog = false")],
  ["quickshell", /not on PATH/, change("mv /usr/bin/quickshell /root/", "mv /root/quickshell /usr/bin/")],
  ["display", /user manager has no working WAYLAND_DISPLAY/, loseDisplay],
  ["config", /config.toml:1: max_attempts must be/, () => desktop.write(CONFIG, "max_attempts = -1")],
  ["faillock", /demo is locked for up to 10 minutes/, lockAccount],
  ["sandbox", /pam_u2f can't read \/home\/demo.* or open a security key/, sandboxedKey],
])("a fault in %s is found: %s", async (name, detail, damage) => {
  await damage();
  expect((await doctor())[name]).toEqual({
    status: "fault",
    detail: expect.stringMatching(detail),
    remedy: expect.any(String),
  });
});

test("a lock mark that a crashed locker left is a fault, which the remedy clears", async () => {
  await setLocked(true);
  const { session } = await doctor();
  expect(session).toMatchObject({ status: "fault", detail: expect.stringMatching(/locked/) });
  await desktop.user(session.remedy.split("run: ")[1]);
  expect(troubles(await doctor())).toEqual([]);
});

test("a bus that is out of reach is found", async () => {
  const { bus } = await doctor({ DBUS_SYSTEM_BUS_ADDRESS: "unix:path=/nonexistent" });
  expect(bus).toMatchObject({ status: "fault", remedy: expect.stringMatching(/dbus/) });
});

test("a user with no session, who is no admin, is told both", async () => {
  const { stdout } = await desktop
    .spawn(["setpriv", "--reuid=1002", "--regid=1002", "--init-groups", "--reset-env", AGENT, "doctor"], {
      as: "root",
    })
    .result();
  expect(stdout).toMatch(/^fault +session .*\n +Log in/m);
  expect(stdout).toMatch(/^warning admin +guest is in none.*\n +As root/m);
});

test("a stack whose dismissals would count is warned of", async () => {
  await desktop.useSocketHelper();
  await desktop.pam(faillock("optional pam_exec.so quiet /bin/true"));
  expect((await doctor()).faillock).toMatchObject({
    status: "warning",
    detail: expect.stringMatching(/counts as a failed login/),
  });
});

test.each([
  ["", true],
  ["1", false],
])("on a terminal with NO_COLOR=%j, colour is %s", async (NO_COLOR, coloured) => {
  const { stdout } = await desktop
    .spawn(["script", "-qc", `${AGENT} doctor`, "/dev/null"], { env: { NO_COLOR, TERM: "xterm" } })
    .result();
  expect([stdout.includes("No fault found"), stdout.includes("\x1b[")]).toEqual([true, coloured]);
});

test("the config's bad lines are printed, and a change that the agent has not read is told", async () => {
  await desktop.write(CONFIG, 'color_scheme = "dark"\n');
  expect((await doctor()).config.status).toBe("ok");
  await desktop.write(CONFIG, "max_attempts = 5\n");
  expect((await doctor()).config).toMatchObject({
    status: "warning",
    detail: expect.stringMatching(/has changed since/),
  });
  await desktop.user(`${AGENT} start`);
  await desktop.write(CONFIG, "max_attempts = 5\ntimeout_seconds = -1 # soon\npalete = 'none'\n");
  expect((await desktop.spawn([AGENT, "doctor"]).result()).stdout).toMatch(
    /config.toml:2: .*\n +timeout_seconds = -1 # soon\n.*config.toml:3: .*\n +palete = 'none'\n +Correct the file/,
  );
});
