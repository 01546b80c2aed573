import { expect, test } from "vitest";
import { AGENT, PASSWORD, SOCKETS } from "../../desktop/desktop.js";
import { answerUnprobed, desktop, expectGranted, prompted, TRANSPORTS, useDesktop } from "../setup.js";

useDesktop();

async function agentBusName() {
  const pid = await desktop.agentPid();
  const [name] = (await desktop.root("busctl list --unique --no-legend"))
    .split("\n")
    .find((row) => row.split(/\s+/)[1] === String(pid))
    .split(" ");
  return name;
}

async function callAgent(...args) {
  const name = await agentBusName();
  const object = [
    "/org/freedesktop/PolicyKit1/AuthenticationAgent",
    "org.freedesktop.PolicyKit1.AuthenticationAgent",
  ];
  // As polkitd's account, the only one that the bus's own policy lets through.
  const call = ["runuser", "-u", "polkitd", "--", "busctl", "call", name, ...object, ...args];
  return desktop.spawn(call, { as: "root" }).result();
}

const filesHolding = (secret) =>
  desktop.root("grep -rlsF -D skip -f - /home /run/user /run/log /tmp /var/tmp /var/log || true", secret);

/** Returns a function that resolves with polkit's cookie for the next request. */
async function overhearCookie() {
  const monitor = desktop.spawn("dbus-monitor --system member=BeginAuthentication", { as: "root" });
  await monitor.line(/NameLost/);
  // It is the only string that stands alone after the details.
  return async () => {
    await monitor.line(/member=BeginAuthentication/);
    await monitor.line(/^ {3}\]$/);
    return /^ {3}string "(.{20,})"$/.exec(await monitor.lines.next())[1];
  };
}

test.each(TRANSPORTS)("with all logging on and the %s helper, no secret shows anywhere", async (_, use) => {
  await use();
  await desktop.configure('debug = ["polkit.agent", "ipc.server", "polkit.sensitive"]');
  const journal = await desktop.journal();
  const nextCookie = await overhearCookie();
  const status = desktop.status();
  const { frontend, pkexec, prompt } = await prompted();
  const cookie = await nextCookie();
  const wrong = "wrong-Secret-".padEnd(437, "z");

  frontend.socket.write(`{"type":"submit_authentication","response":"${wrong}" oops\n`);
  frontend.reply(prompt, `${wrong}\n`);
  frontend.reply(prompt, wrong);
  const retry = await frontend.next("password_request");
  const processes = await desktop.root("cat /proc/[0-9]*/cmdline /proc/[0-9]*/environ 2>/dev/null || true");
  expect(processes).toContain("polkit-agent-helper-1\0");
  frontend.reply(retry, PASSWORD.demo);
  await expectGranted(pkexec);
  await journal.says(/ended:/);

  const logged = journal.items.map(({ MESSAGE }) => MESSAGE).join("\n");
  expect(logged).toMatch(/received submit_authentication/);
  expect(logged.replace(/\[\d+\]/g, "")).not.toMatch(/\b(437|438|13)\b/);
  const wholeJournal = await desktop.root("journalctl --all -o export | tr -cd '[:print:]\\n'");
  const messages = JSON.stringify([frontend.feed.items, status.feed.items]);
  for (const secret of ["wrong-Secret", PASSWORD.demo, cookie]) {
    for (const place of [wholeJournal, processes, messages]) expect(place.includes(secret)).toBe(false);
    expect(await filesHolding(secret)).toBe("");
  }
});

test("what is typed into the bundled dialog reaches no log of Quickshell's", async () => {
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
  expect(await desktop.root("find /run/user/1001/quickshell -name '*.qslog'")).not.toBe("");
  expect(await filesHolding(PASSWORD.demo)).toBe("");
});

test("the service dumps no core and ignores NODE_OPTIONS", async () => {
  await desktop.user("systemctl --user set-environment NODE_OPTIONS=--require=/nonexistent");
  desktop.later(() => desktop.user("systemctl --user unset-environment NODE_OPTIONS"));
  await desktop.restartAgent();
  expect(await desktop.root(`grep core /proc/${await desktop.agentPid()}/limits`)).toMatch(/size +0 +0 /);
});

test("the command does the same without systemd", async () => {
  await desktop.stopAgent();
  const agent = desktop.spawn([AGENT], { env: { NODE_OPTIONS: "--require=/nonexistent" } });
  await agent.line(/Registered/);
  expect(await desktop.root(`grep core /proc/${agent.pid}/limits`)).toMatch(/size +0 +0 /);
});

test("SIGUSR1 opens no debugger", async () => {
  const { frontend, pkexec, prompt } = await prompted();
  await desktop.root(`kill -USR1 ${await desktop.agentPid()}`);
  frontend.reply(prompt, PASSWORD.demo);
  await expectGranted(pkexec);
  expect(await desktop.root("tail -qn +2 /proc/net/tcp")).toBe("");
  expect(await desktop.root(`journalctl -o cat -t ${AGENT}`)).not.toMatch(/debugger|inspector/i);
});

test.each(["quickshell-polkit", "status"])("another user can't connect to %s", async (name) => {
  expect(await desktop.root(`stat -c '%a %U' ${SOCKETS} ${SOCKETS}/${name}`)).toBe("700 demo\n600 demo");
  const { stderr } = await desktop
    .spawn(["runuser", "-u", "guest", "--", "nc", "-U", `${SOCKETS}/${name}`], { as: "root" })
    .result();
  expect(stderr).toMatch(/Permission denied/);
});

test("a bus client that is not polkitd can't raise a prompt", async () => {
  const frontend = await desktop.frontend();
  const journal = await desktop.journal();
  const identities = ["1", "unix-user", "1", "uid", "u", "1001"];
  const { stderr } = await callAgent(
    "BeginAuthentication",
    "sssa{ss}sa(sa{sv})",
    "org.example.self",
    "Fake",
    "",
    "0",
    "c",
    ...identities,
  );
  expect(stderr).toMatch(/Access denied/);
  await journal.says(/which is not polkitd/);
  await frontend.settle();
  expect(frontend.all("show_auth_dialog")).toEqual([]);
});

test("a bus client that is not polkitd can't cancel one, even with its cookie", async () => {
  const nextCookie = await overhearCookie();
  const { frontend, pkexec, prompt } = await prompted();
  expect((await callAgent("CancelAuthentication", "s", await nextCookie())).code).toBe(1);
  frontend.reply(prompt, PASSWORD.demo);
  await expectGranted(pkexec);
});

test("another user's unreadable signal disturbs no prompt", async () => {
  const { frontend, pkexec, prompt } = await prompted();
  const monitor = desktop.spawn("dbus-monitor --system --profile member=Odd", { as: "root" });
  await monitor.line(/NameLost/);
  await desktop.root(`runuser -u guest -- node /opt/test/odd-signal.mjs ${await agentBusName()}`);
  await monitor.line(/org.example.Odd/);
  frontend.reply(prompt, PASSWORD.demo);
  await expectGranted(pkexec);
});
