// The bundled dialog in a hostile environment, broken, frozen, and when its agent ends under the user's fingers.
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { react } from "../../desktop/typist.js";
import { doctor } from "../../e2e/commands/doctor.js";
import { terminal, typist, useTypist } from "../../e2e/quickshell/person.js";
import { answerUnprobed, desktop, expectGranted, useDesktop } from "../../e2e/setup.js";

useDesktop();

const ACCENT = "86abff";
const READ_NOTICE_MS = 1200;
const QT_QUICK = "$(echo /usr/lib/*-linux-gnu)/libQt6Quick.so.6";
const dialogs = () => desktop.processes("quickshell .*/quickshell/shell.qml");
const gone = (pid) => eventually(async () => !(await dialogs()).includes(pid));
const signal = (name, ...pids) => desktop.root(`kill -${name} ${pids.join(" ")}`);

/** The pid of the dialog that is kept loaded, once it has connected. */
async function loaded() {
  await desktop.status().next("status", { frontends: 1 });
  const [pid, ...others] = await dialogs();
  expect(others).toEqual([]);
  return pid;
}

async function prompted() {
  const pkexec = desktop.pkexec();
  await desktop.drawn(ACCENT);
  await react();
  return { pkexec };
}

async function expectDialogWorks() {
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
}

async function exportToSession(variables) {
  const pairs = Object.entries(variables).map((pair) => pair.join("="));
  await desktop.user(["systemctl", "--user", "set-environment", ...pairs]);
  desktop.later(() => desktop.user(["systemctl", "--user", "unset-environment", ...Object.keys(variables)]));
  await desktop.restartAgent();
}

test("variables that are meant for other programs do not reach it, and those for its looks do", async () => {
  await exportToSession({
    QS_CONFIG_NAME: "ii",
    QS_MANIFEST: "/nowhere",
    QT_QPA_PLATFORM: "xcb",
    QT_WAYLAND_SHELL_INTEGRATION: "ivi-shell",
    QSG_VISUALIZE: "overdraw",
    XCURSOR_SIZE: "48",
    QS_ICON_THEME: "Adwaita",
  });
  const environment = await desktop.root(`tr '\\0' '\\n' < /proc/${await loaded()}/environ`);
  expect(environment.split("\n")).toEqual(
    expect.arrayContaining(["XCURSOR_SIZE=48", "QS_ICON_THEME=Adwaita"]),
  );
  await expectDialogWorks();
  expect((await doctor()).dialog.status).toBe("ok");
});

test("a library path that breaks Quickshell is left out at the next try", async () => {
  await desktop.write("/home/demo/old-qt/libQt6Quick.so.6", "not a library");
  await exportToSession({ LD_LIBRARY_PATH: "/home/demo/old-qt" });
  await expectDialogWorks();
  expect((await doctor()).dialog).toMatchObject({
    status: "warning",
    detail: expect.stringMatching(/LD_LIBRARY_PATH.*libQt6Quick/),
  });
});

test("while Qt is broken, terminals ask for themselves, and the agent is back after the repair", async () => {
  const repair = `[ ! -L /root/libQt6Quick.so.6 ] || mv /root/libQt6Quick.so.6 ${QT_QUICK}`;
  await desktop.change(`mv ${QT_QUICK} /root/`, repair);
  await desktop.user(`systemctl --user restart ${AGENT}`);
  const status = desktop.status();
  const { detail } = await status.next("status", { registered: false, standing: "no_dialog" });
  expect(detail).toMatch(/libQt6Quick/);
  for (const command of ["pkexec id", "run0 id"]) {
    const pty = desktop.spawn(["script", "-qec", command, "/dev/null"], { env: { TERM: "dumb" } });
    await pty.line(/AUTHENTICATING FOR/);
    await pty.kill();
  }
  expect((await doctor()).dialog).toMatchObject({
    status: "fault",
    detail: expect.stringMatching(/libQt6Quick/),
  });

  const frontend = await desktop.frontend();
  const pkexec = desktop.pkexec();
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
  await frontend.kill();
  await status.next("status", { standing: "no_dialog" });

  await desktop.root(repair);
  await status.next("status", { registered: true });
  await expectDialogWorks();
});

describe("with a terminal behind it", () => {
  useTypist();

  /** Each starts the agent in one way, and returns what ends it. */
  const asService = (command) => () => () => desktop.user(`systemctl --user ${command} ${AGENT}`);
  const byHand = (command, name) => async () => {
    await desktop.stopAgent();
    // With no unit to start, `start` runs the agent inside the session.
    const unit = `~/.config/systemd/user/${AGENT}.service`;
    await desktop.user(`mv ${unit} ~/unit && systemctl --user daemon-reload`);
    desktop.later(() => desktop.user(`mv ~/unit ${unit} && systemctl --user daemon-reload`));
    const agent = desktop.spawn([AGENT, command]);
    await desktop.spawn([AGENT, "listen", "--wait"]).line(/Registered/);
    // As in a terminal, the signal goes to the whole process group.
    return () => agent.kill(name);
  };

  test.each([
    ["all of the service is killed", asService("kill -s KILL")],
    ["`run` gets Ctrl-C", byHand("run", "SIGINT")],
    ["`start` is killed", byHand("start", "SIGKILL")],
  ])("when %s in mid-password, the rest goes nowhere, and the dialog then exits", async (_, start) => {
    const end = await start();
    const behind = await terminal();
    const pid = await loaded();
    const { pkexec } = await prompted();
    await typist.type("demo-");
    const ending = end();
    await typist.typeUntil("Sec", () => !pkexec.running);
    await typist.type("ret-1", "Return");
    await ending;
    await gone(pid);
    await typist.type("after");
    expect(await eventually(behind.caught)).toBe("after");
  });

  test("when the service is restarted, the rest goes nowhere, and the next request waits for a pause", async () => {
    const behind = await terminal();
    const pid = await loaded();
    await prompted();
    await typist.type("demo-");
    let next;
    const asking = desktop.restartAgent().then(() => (next = desktop.pkexec()));
    await typist.typeUntil("Sec", () => next);
    await typist.type("ret-1-and-on", "Return");
    expect([await dialogs(), next.running]).toEqual([[pid], true]);
    await gone(pid);
    await answerUnprobed(PASSWORD.demo);
    await expectGranted(next);
    await asking;
    expect(await behind.caught()).toBe("");
  });

  test.each([
    ["types on", (replaced) => typist.typeUntil("abc", replaced)],
    ["pauses", (replaced) => typist.type("abc").then(() => eventually(replaced).then(react))],
  ])("frozen under a user who %s, it is replaced, and no part is leaked or sent", async (_, meanwhile) => {
    const behind = await terminal();
    const frozen = await loaded();
    const journal = await desktop.journal();
    const { pkexec } = await prompted();
    await signal("STOP", frozen);
    let replaced = false;
    await Promise.all([gone(frozen).finally(() => (replaced = true)), meanwhile(() => replaced)]);
    await typist.type("rest", "Return");
    await sleep(READ_NOTICE_MS);
    await typist.type(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
    expect(await behind.caught()).toBe("");
    expect(await journal.says(/outcome="granted"/)).toMatchObject({ POLKIT_ATTEMPTS: "1" });
  });
});

test("frozen while idle, it is replaced a few seconds after the request", async () => {
  const frozen = await loaded();
  await signal("STOP", frozen);
  await expectDialogWorks();
  expect(await dialogs()).not.toContain(frozen);
});

test("a frozen one is not left behind by an agent that is stopped or killed", async () => {
  const idle = await loaded();
  await signal("STOP", idle);
  await signal("KILL", await desktop.agentPid());
  await gone(idle);

  const prompting = await loaded();
  await prompted();
  await signal("STOP", prompting);
  await desktop.stopAgent();
  await gone(prompting);
});

test("a stall of the agent and the dialog together, as around a suspend, is no freeze", async () => {
  const [dialog, agent] = [await loaded(), await desktop.agentPid()];
  const { pkexec } = await prompted();
  await signal("STOP", agent, dialog);
  await sleep(6000);
  await desktop.root(`kill -CONT ${agent}; sleep 0.5; kill -CONT ${dialog}`);
  await sleep(1500);
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
  expect(await dialogs()).toEqual([dialog]);
});

describe("run from a copy", () => {
  const COPY = "/home/demo/copy";

  async function runCopy(edit = "true") {
    await desktop.stopAgent();
    await desktop.user(`cp -r /opt/agent ${COPY} && cd ${COPY}/quickshell && ${edit}`);
    desktop.later(() => desktop.user(`rm -r ${COPY}`));
    const agent = desktop.spawn([`${COPY}/dist/${AGENT}.cjs`, "run"]);
    await eventually(() => /Registered/.test(agent.stdout + agent.stderr));
    return { agent };
  }

  test("it shows its first request though its files have been removed", async () => {
    await runCopy();
    const pid = await loaded();
    await desktop.user(`rm -r ${COPY}/quickshell`);
    await expectDialogWorks();
    expect(await dialogs()).toEqual([pid]);
  });

  test("one that loads but can't show a request has it denied, and the agent stands aside", async () => {
    await desktop.write(
      "/home/demo/.config/quickshell-polkit-agent/config.toml",
      "frontend_wait_seconds = 1",
    );
    const before = await desktop.root("ls /run/user/1001/quickshell/by-id/*/log.log || true");
    const { agent } = await runCopy(
      "sed -i 's/onLiveChanged: {/& missing();/' parts/window/Conversation.qml",
    );
    const status = desktop.status();
    expect(await desktop.pkexec().exit).toBe(127);
    await status.next("status", { standing: "no_dialog" });
    expect(agent.stdout + agent.stderr).toMatch(/could not show a request/);
    // Three dialogs have come and gone.
    const logs = await desktop.root("grep -ls /copy/ /run/user/1001/quickshell/by-id/*/log.log || true");
    expect(logs.split("\n").filter((path) => !before.includes(path))).toEqual([]);
  });
});
