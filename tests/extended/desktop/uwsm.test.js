// The real uwsm and the real sshd. Each test begins with nobody logged in.
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { AGENT, Desktop, PASSWORD } from "../../desktop/desktop.js";
import { logIn, startSshd } from "../../desktop/logins.js";
import { eventually } from "../../desktop/remote.js";
import { PASSWORD_ONLY } from "../../desktop/stacks.js";
import { expectGranted } from "../../e2e/setup.js";

const PKEXEC = "pkexec --disable-internal-agent id -u";
const AS_DEMO = ["setpriv", "--reuid=demo", "--regid=demo", "--init-groups", "--reset-env"];

let desktop, ssh;
beforeAll(async () => {
  desktop = await Desktop.boot();
  await desktop.root("cat > /etc/pam.d/polkit-1", PASSWORD_ONLY);
  // polkit's text agents then have no identity to choose.
  await desktop.root("gpasswd -d other sudo");
  await desktop.logout();
  // Or logind keeps the user for ten seconds after each test.
  await desktop.root("echo UserStopDelaySec=0 >> /etc/systemd/logind.conf; systemctl restart systemd-logind");
  ssh = await startSshd(desktop);
});
afterAll(() => desktop?.stop());
afterEach(async () => {
  await desktop.cleanUp();
  await desktop.logout();
  expect(await desktop.root(`journalctl -o cat -t ${AGENT}`)).not.toContain("Internal error");
});

const serves = ({ id }) => desktop.status().next("status", { registered: true, session: id });
const dialogs = () => desktop.processes("quickshell .*/quickshell/shell.qml");

async function answerIn(sway) {
  sway.enter();
  await desktop.status().next("status", { requests: ([first]) => first?.state === "WAITING_FOR_PASSWORD" });
  await desktop.drawn("86abff");
  await desktop.type(PASSWORD.demo, "Return");
}

async function expectDialogIn(sway) {
  const pkexec = sway.spawn(PKEXEC);
  await answerIn(sway);
  await expectGranted(pkexec);
}

async function doctorIn(place) {
  const { checks } = JSON.parse((await place.spawn([AGENT, "doctor", "--json"]).result()).stdout);
  return Object.fromEntries(checks.map(({ name, ...verdict }) => [name, verdict]));
}
const troubles = (checks) => Object.keys(checks).filter((name) => checks[name].status !== "ok");

/** A shell on a terminal, in a login through sshd. */
async function logInOverSsh() {
  const shell = desktop.spawn(
    [...AS_DEMO, ...ssh, "-tt", "echo session $XDG_SESSION_ID; TERM=dumb exec sh"],
    {
      as: "root",
    },
  );
  shell.id = /session (\w+)/.exec(await shell.line(/^session \w/))[1];
  return shell;
}

/** polkit's own prompt, which a program offers only where the session has no agent. */
async function expectTextPrompt(shell) {
  const from = shell.stdout.length;
  shell.write("pkexec id\n");
  await eventually(() => /AUTHENTICATING FOR[^]*Password: /.test(shell.stdout.slice(from)));
  shell.write("\x03");
}

test("uwsm starts the agent with no line, an autostarted app gets its prompt, and the logout ends both", async () => {
  const login = (await logIn(desktop)).enter();
  await desktop.write(
    "/home/demo/asks",
    `#!/bin/sh\n${PKEXEC} > $XDG_RUNTIME_DIR/result 2>&1; exit\n`,
    "755",
  );
  const entry = "[Desktop Entry]\nType=Application\nName=Asks\nExec=/home/demo/asks\n";
  await desktop.write("/home/demo/.config/autostart/asks.desktop", entry);

  const sway = await login.startSwayWithUwsm();
  await sway.run("until pgrep -x pkexec || [ -s $XDG_RUNTIME_DIR/result ]; do sleep 0.05; done");
  await answerIn(sway);
  expect(await eventually(() => sway.run("cat $XDG_RUNTIME_DIR/result"))).toBe("0");
  expect(await sway.run("cat /proc/self/cgroup")).toMatch(/wayland-wm@/);
  expect(troubles(await doctorIn(sway))).toEqual([]);

  const remote = await logInOverSsh();
  await expectTextPrompt(remote);
  await expectDialogIn(sway);

  await login.run("uwsm stop");
  await sway.process.exit;
  await login.run(`while systemctl --user is-active ${AGENT}; do sleep 0.05; done`);
  expect(await dialogs()).toEqual([]);
  await expectTextPrompt(login.spawn(["script", "-qec", "sh", "/dev/null"], { TERM: "dumb" }));
});

test("beside an older text login, `start` can't help, and doctor's remedy does", async () => {
  const older = await logIn(desktop);
  const login = await logIn(desktop);
  const sway = await login.startSwayWithUwsm();
  expect(await sway.run(`${AGENT} start`)).toBe(`Registered for session ${older.id}.`);
  const { session } = await doctorIn(sway);
  expect(session).toMatchObject({
    status: "warning",
    detail: expect.stringMatching(`session ${login.id}.*older session ${older.id}`),
  });
  await expectDialogIn(sway);

  await sway.run(/run: (.*)/.exec(session.remedy)[1]);
  await serves(login);
  expect(troubles(await doctorIn(sway))).toEqual([]);
  await expectDialogIn(sway);
});

test("a desktop whose login is a graphical one is served ahead of an older text login", async () => {
  const older = await logInOverSsh();
  const login = await logIn(desktop, "wayland");
  const sway = await login.startSwayWithUwsm();
  await sway.run(`until systemctl --user is-active ${AGENT}; do sleep 0.05; done`);
  await serves(login);
  await expectTextPrompt(older);
  await expectDialogIn(sway);
});
