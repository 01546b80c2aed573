import { expect, test } from "vitest";
import { AGENT, PASSWORD, SOCKETS } from "../../desktop/desktop.js";
import { desktop, expectGranted, expectWorking, prompted, rival, useDesktop } from "../setup.js";

useDesktop();

async function runInTerminal(env) {
  const agent = desktop.spawn([AGENT], { env });
  await agent.line(new RegExp(`Registered for session ${desktop.session}$`));
  return agent;
}

test("from a terminal, with the user's locale", async () => {
  await desktop.stopAgent();
  const agent = await runInTerminal({ LC_MESSAGES: "de_DE.UTF-8" });
  await desktop
    .spawn("journalctl -f -n 20 -o cat -u polkit", { as: "root" })
    .line(/Registered.*locale de_DE.UTF-8/);
  await expectWorking();
  expect(await agent.kill("SIGTERM")).toBe(0);
  expect(await desktop.user(`ls ${SOCKETS}`)).toBe("");
});

test("as a user service with no XDG_SESSION_ID", async () => {
  expect(await desktop.root(`cat /proc/${await desktop.agentPid()}/environ`)).not.toContain("XDG_SESSION_ID");
  await expectWorking();
});

test("as a user service with a stale XDG_SESSION_ID", async () => {
  await desktop.user("systemctl --user set-environment XDG_SESSION_ID=c999");
  desktop.later(() => desktop.user("systemctl --user unset-environment XDG_SESSION_ID"));
  await desktop.restartAgent();
  expect(await desktop.root(`cat /proc/${await desktop.agentPid()}/environ`)).toContain(
    "XDG_SESSION_ID=c999",
  );
  await expectWorking();
});

test("polkitd restarts while the agent is idle", async () => {
  const status = desktop.status();
  await status.next("status");
  const journal = await desktop.journal();
  await desktop.root("systemctl restart polkit");
  await journal.says(/Registered/);
  await expectWorking();
});

test.each(["restart polkit", "kill -s KILL polkit"])(
  "systemctl %s mid-prompt closes the dialog",
  async (command) => {
    const { frontend, pkexec } = await prompted();
    const journal = await desktop.journal();
    await desktop.root(`systemctl ${command}`);
    await frontend.next("authorization_result", { authorized: false });
    expect([126, 127]).toContain(await pkexec.exit);
    await journal.says(/Registered/);
    await desktop.noHelperLeft();
    await expectWorking();
  },
);

test("polkitd crashes, and systemd is slow to notice", async () => {
  const restart = () => desktop.root("systemctl daemon-reload; systemctl restart polkit");
  desktop.later(restart);
  const lingers = "/bin/sh -c '/usr/lib/polkit-1/polkitd --no-debug; sleep 0.2'";
  const dropIn = `[Service]\nType=exec\nBusName=\nExecStart=\nExecStart=${lingers}\n`;
  await desktop.write("/run/systemd/system/polkit.service.d/slow-end.conf", dropIn);
  const journal = await desktop.journal();
  await restart();
  await journal.says(/Registered/);
  await desktop.root("pkill -KILL -x polkitd");
  await journal.says(/Registered/);
  await expectWorking();
});

test("polkitd is not up yet at login", async () => {
  await desktop.change("systemctl mask --now polkit", "systemctl unmask polkit");
  await desktop.user(`systemctl --user restart ${AGENT}`);
  const status = desktop.status();
  await status.next("status", { registered: false, standing: "no_polkitd" });
  await desktop.root("systemctl unmask polkit && systemctl start polkit");
  await status.next("status", { registered: true });
  await expectWorking();
});

test("another agent holds the session, and then leaves", async () => {
  await desktop.stopAgent();
  const other = await rival();
  const journal = await desktop.journal();
  await desktop.user(`systemctl --user start ${AGENT}`);
  const status = desktop.status();
  await status.next("status", { standing: "rival" });
  await desktop.frontend();
  // Each of these makes polkitd signal a change, and the agent try again.
  await desktop.root("for i in 1 2 3; do systemd-run --wait -p PAMName=login -p User=guest true; done");
  await other.kill();
  await journal.says(/Registered/);
  expect(journal.items.filter(({ MESSAGE }) => /Another agent/.test(MESSAGE))).toHaveLength(1);
  await expectWorking();
});

test("a logout and a new login under the same user manager", async () => {
  await desktop.change("loginctl enable-linger demo", "loginctl disable-linger demo");
  const [pid, old] = [await desktop.agentPid(), desktop.session];
  const status = desktop.status();
  const frontend = await desktop.frontend();
  await desktop.user("systemd-run --user sh -c 'pkexec id; exit'");
  await frontend.next("password_request");
  await desktop.root(`loginctl terminate-session ${old}; systemctl stop desktop`);
  await frontend.next("authorization_result", { authorized: false });
  await status.next("status", { standing: "no_session" });
  await desktop.login();
  expect(desktop.session).not.toBe(old);
  await status.next("status", { detail: `Registered for session ${desktop.session}` });
  expect(await desktop.agentPid()).toBe(pid);
  await expectWorking();
  // Were both sessions held by one bus name, a crash would leave one of them held for ever.
  const polkitd = await desktop.root("journalctl --sync; journalctl -o cat -u polkit");
  expect(polkitd).toMatch(
    new RegExp(
      `Unregistered .* unix-session:${old} .*disconnected from bus\\)\\n(?![^]*Registered .*session:${old} )`,
    ),
  );
});

test("a second copy refuses to start and leaves the first one's sockets alone", async () => {
  const { frontend, pkexec, prompt } = await prompted();
  const inodes = await desktop.user(`ls -i ${SOCKETS}`);
  expect(await desktop.spawn([AGENT, "run"]).result()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/already running/),
  });
  expect(await desktop.user(`ls -i ${SOCKETS}`)).toBe(inodes);
  frontend.reply(prompt, PASSWORD.demo);
  await expectGranted(pkexec);
});

test("a stale socket file is replaced", async () => {
  await desktop.stopAgent();
  await (await runInTerminal()).kill("SIGKILL");
  expect(await desktop.user(`ls ${SOCKETS}`)).toBe("quickshell-polkit\nstatus");
  await runInTerminal();
  await expectWorking();
});

test.each([
  ["has the wrong owner", `mkdir -m 777 ${SOCKETS}`, /belongs to uid 0/],
  ["is a symlink", `ln -s /home/demo ${SOCKETS}`, /symlink/],
])("a socket directory that %s is refused", async (_, make, cause) => {
  await desktop.stopAgent();
  await desktop.change(`rm -r ${SOCKETS} && ${make}`, `rm -r ${SOCKETS}`);
  expect(await desktop.spawn([AGENT]).result()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(cause),
  });
});

test("QUICKSHELL_POLKIT_SOCKET moves the frontend socket", async () => {
  await desktop.stopAgent();
  await runInTerminal({ QUICKSHELL_POLKIT_SOCKET: "/run/user/1001/elsewhere/agent" });
  const frontend = await desktop.frontend("/run/user/1001/elsewhere/agent");
  const pkexec = desktop.pkexec();
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
});

// Last, since logind does not take the loss of the bus in its stride.
test("a lost system bus ends the process, and systemd brings it back", async () => {
  const pid = await desktop.agentPid();
  const journal = await desktop.journal();
  await desktop.root("systemctl restart dbus");
  await journal.says(/system bus is out of reach/);
  await desktop.root("systemctl restart systemd-logind");
  await journal.says(/Registered/);
  expect(await desktop.agentPid()).not.toBe(pid);
  await expectWorking();
});
