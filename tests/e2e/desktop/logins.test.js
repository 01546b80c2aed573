// Real logins, one after another and side by side. Each test begins with nobody logged in.
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { AGENT, CONFIG, Desktop, PASSWORD, SOCKETS } from "../../desktop/desktop.js";
import { logIn } from "../../desktop/logins.js";
import { eventually } from "../../desktop/remote.js";
import { PASSWORD_ONLY } from "../../desktop/stacks.js";
import { expectGranted, ready } from "../setup.js";

const START = `exec ${AGENT} start`;
const OLD_LINE = `exec systemctl --user import-environment WAYLAND_DISPLAY DISPLAY && systemctl --user restart ${AGENT}`;
const PKEXEC = "pkexec --disable-internal-agent id -u";

let desktop;
beforeAll(async () => {
  desktop = await Desktop.boot();
  await desktop.root("cat > /etc/pam.d/polkit-1", PASSWORD_ONLY);
  // polkit's text agents then have no identity to choose.
  await desktop.root("gpasswd -d other sudo");
  await desktop.logout();
  // Or logind keeps the user for ten seconds after each test.
  await desktop.root("echo UserStopDelaySec=0 >> /etc/systemd/logind.conf; systemctl restart systemd-logind");
});
afterAll(() => desktop?.stop());
afterEach(async () => {
  await desktop.cleanUp();
  await desktop.logout();
  expect(await desktop.root(`journalctl -o cat -t ${AGENT}`)).not.toContain("Internal error");
});

/** Waits until the agent that commands find from there has such a status. */
async function statusIn(place, pattern) {
  const listener = place.spawn([AGENT, "listen", "--wait"]);
  const status = JSON.parse(await listener.line(pattern));
  await listener.kill();
  return status;
}
const serves = (place, { id }) => statusIn(place, new RegExp(`Registered for session ${id}"`));
const dialogs = () => desktop.processes("quickshell .*/opt/agent/quickshell/shell.qml");

async function answerIn(sway) {
  await statusIn(sway.enter(), /WAITING_FOR_PASSWORD/);
  await desktop.drawn("86abff");
  await desktop.type(PASSWORD.demo, "Return");
}

async function expectDialogIn(sway) {
  const pkexec = sway.spawn(PKEXEC);
  await answerIn(sway);
  await expectGranted(pkexec);
}

/** polkit's own prompt, which a program offers only where the session has no agent. */
async function expectTextPrompt(login, command) {
  const terminal = login.spawn(["script", "-qec", command, "/dev/null"], { TERM: "dumb" });
  await eventually(() => /Password: /.test(terminal.stdout) || !terminal.running);
  expect(terminal.stdout).toMatch(/AUTHENTICATING FOR[^]*Password: /);
  await terminal.kill();
}

async function doctorIn(place) {
  const { checks } = JSON.parse((await place.spawn([AGENT, "doctor", "--json"]).result()).stdout);
  return Object.fromEntries(checks.map(({ name, ...verdict }) => [name, verdict]));
}
const faults = (checks) => Object.keys(checks).filter((name) => checks[name].status === "fault");

test("once the compositor has exited or crashed, the console has its text prompts, until a display is back", async () => {
  const login = await logIn(desktop);
  const first = await login.startSway(OLD_LINE);
  await serves(first, login);
  const status = desktop.status();
  await status.next("status", { registered: true });
  first.spawn("swaymsg exit");
  await status.next("status", { registered: false, standing: "no_display" });
  await expectTextPrompt(login, "pkexec id");
  await expectTextPrompt(login, "run0 id");
  expect(faults(await doctorIn(login))).toEqual([]);

  // The same display comes back, and nothing tells the agent.
  const second = await login.startSway();
  await status.next("status", { registered: true });
  await expectDialogIn(second);
  await login.run(`kill -KILL ${second.process.pid}`);
  await status.next("status", { standing: "no_display", frontends: 0 });
  expect(await login.run(`ls $XDG_RUNTIME_DIR/${second.display}`)).toContain(second.display);
  await expectTextPrompt(login, "pkexec id");
  expect(await dialogs()).toEqual([]);
});

test("with no display, a frontend is welcomed by a registered agent, which lets go when it leaves", async () => {
  const login = await logIn(desktop);
  const status = desktop.status();
  await status.next("status", { standing: "no_display" });
  const frontend = await desktop.frontend();
  const pkexec = login.spawn(PKEXEC);
  await frontend.next("password_request");
  // The open request alone holds the registration.
  await frontend.kill();
  await status.next("status", { registered: true, frontends: 0, requests: ({ length }) => length === 1 });
  const next = await desktop.frontend();
  await next.answer(PASSWORD.demo);
  await expectGranted(pkexec);
  await next.kill();
  await status.next("status", { standing: "no_display" });

  await desktop.change("pkill -STOP -x polkitd", "pkill -CONT -x polkitd");
  await desktop.frontend();
});

test("an X11 display counts while it lets the user in", async () => {
  const login = await logIn(desktop);
  const sway = await login.startSway();
  // One entry for any host: display 7, and a cookie of 16 bytes.
  const authority = (cookie) =>
    `printf '\\377\\377\\0\\0\\0\\0017\\0\\022MIT-MAGIC-COOKIE-1\\0\\020${cookie}'`;
  await login.run(`${authority("0123456789abcdef")} > ~/right; ${authority("fedcba9876543210")} > ~/wrong`);
  const server = sway.spawn("exec Xwayland :7 -auth ~/right -noreset -displayfd 1");
  await server.line(/^7$/);
  const handOver = (file) =>
    login.run(`systemctl --user set-environment DISPLAY=:7 XAUTHORITY=$HOME/${file}`);
  await handOver("wrong");
  expect(await desktop.status().next("status")).toMatchObject({ standing: "no_display" });
  await handOver("right");
  const status = desktop.status();
  await status.next("status", { registered: true, display: ":7" });
  await server.kill();
  await status.next("status", { standing: "no_display" });
});

test("start hands the display to the service, and a nested compositor does not take it", async () => {
  const login = await logIn(desktop);
  const sway = await login.startSway();
  expect(await sway.run(`${AGENT} start`)).toBe(`Registered for session ${login.id}.`);
  const service = () =>
    sway.run(`systemctl --user show -P MainPID ${AGENT}; systemctl --user show-environment`);
  const before = await service();
  expect(before).toMatch(new RegExp(`^[1-9][^]*SWAYSOCK=[^]*WAYLAND_DISPLAY=${sway.display}`));
  await (await login.startSway()).run(`${AGENT} start`);
  await sway.run(`${AGENT} start`);
  expect(await service()).toBe(before);
  await expectDialogIn(sway);
});

test("beside an older text login, the desktop has its agent on the usual sockets, until its display goes", async () => {
  const older = await logIn(desktop);
  const login = await logIn(desktop);
  const sway = await login.startSway(OLD_LINE);
  await sway.run(`until systemctl --user is-active ${AGENT}; do sleep 0.05; done`);
  expect((await doctorIn(sway)).session).toMatchObject({
    status: "fault",
    detail: expect.stringMatching(`session ${login.id}.*session ${older.id}`),
    remedy: expect.stringContaining(`${AGENT} start`),
  });

  const journal = await desktop.journal();
  const start = sway.spawn([AGENT, "start"]);
  await journal.says(new RegExp(`Registered for session ${login.id}`));
  // This would have systemd bind the sockets anew.
  await sway.run("systemctl --user start desktop.target");
  await desktop.status().next("status", { registered: true, session: login.id });
  await expectDialogIn(sway);
  await journal.says(/outcome="granted"/);
  await expectTextPrompt(older, "pkexec id");
  expect([faults(await doctorIn(sway)), faults(await doctorIn(older))]).toEqual([[], []]);

  await desktop.write(CONFIG, "max_attempts = 5");
  expect((await doctorIn(sway)).config.remedy).toContain(`${AGENT} start`);
  const again = sway.spawn([AGENT, "start"]);
  expect(await start.exit).toBe(0);
  expect(await again.line(/./)).toMatch(/runs inside session/);
  await journal.says(new RegExp(`Registered for session ${login.id}`));

  await login.run(`kill -KILL ${sway.process.pid}`);
  expect(await again.exit).toBe(0);
  await login.run(`until systemctl --user is-active ${AGENT}.socket; do sleep 0.05; done`);
  await desktop.status().next("status", { standing: "no_display", session: older.id });
});

// logind makes a display manager's login the user's display session, ahead of an older one from a console.
test.each(["wayland", "tty"])(
  "a %s login and a further graphical one each show their own prompts",
  async (type) => {
    const first = await logIn(desktop, type);
    const one = await first.startSway(START);
    await serves(one, first);
    const second = await logIn(desktop, "wayland");
    const two = await second.startSway();
    // A shell and a bar that come up before their login's agent find the other's, and must move.
    two.enter();
    const { seen } = desktop.shell("/opt/test/shells/dialog.qml");
    await seen.latest(({ connected }) => connected);
    const bar = two.spawn([AGENT, "listen"]);
    await bar.line(new RegExp(`session ${first.id}"`));
    two.spawn([AGENT, "start"]);
    await bar.line(new RegExp(`session ${second.id}".*"frontends":1`));
    expect(await two.run(`ls ${SOCKETS}`)).toContain(
      `quickshell-polkit-${second.id}\nstatus\nstatus-${second.id}`,
    );

    const pkexec = two.spawn(PKEXEC);
    await seen.latest(ready);
    await desktop.type(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
    await expectDialogIn(one);
    expect(await one.run("systemctl --user show-environment")).toContain(`WAYLAND_DISPLAY=${one.display}`);
    expect(faults(await doctorIn(two))).toEqual([]);

    await second.end();
    expect(await one.run(`ls ${SOCKETS}`)).toBe("quickshell-polkit\nstatus");
    await desktop.status().next("status", { registered: true, session: first.id });
  },
);

test.each([
  ["before", "systemctl --user import-environment WAYLAND_DISPLAY; systemctl --user start autostart.target"],
  ["after", "systemctl --user start autostart.target"],
])("an autostarted app gets its prompt when the display is handed over %s it starts", async (when, line) => {
  const login = (await logIn(desktop)).enter();
  const target = "[Unit]\nBindsTo=graphical-session.target\nWants=xdg-desktop-autostart.target\n";
  await desktop.write("/home/demo/.config/systemd/user/autostart.target", target);
  await desktop.write(
    "/home/demo/asks",
    `#!/bin/sh\n${PKEXEC} > $XDG_RUNTIME_DIR/result 2>&1; exit\n`,
    "755",
  );
  const entry = "[Desktop Entry]\nType=Application\nName=Asks\nExec=/home/demo/asks\n";
  await desktop.write("/home/demo/.config/autostart/asks.desktop", entry);
  await login.run("systemctl --user daemon-reload");
  await desktop.root("systemctl stop polkit");

  const sway = await login.startSway(`exec "${line}"`);
  await sway.run("until pgrep -x pkexec || [ -s $XDG_RUNTIME_DIR/result ]; do sleep 0.05; done");
  expect(await sway.run("cat $XDG_RUNTIME_DIR/result")).toBe("");
  await statusIn(sway, /"requests":\[\{/);
  if (when === "after") await sway.run("systemctl --user import-environment WAYLAND_DISPLAY");
  await answerIn(sway);
  expect(await eventually(() => sway.run("cat $XDG_RUNTIME_DIR/result"))).toBe("0");
});
