import { dirname, join } from "node:path";
import { parse, stringify } from "smol-toml";
import { afterAll, describe, expect, test } from "vitest";
import { AGENT, CONFIG, PASSWORD } from "../desktop/desktop.js";
import { history, sinceNow } from "../desktop/history.js";
import { RELEASES } from "../desktop/previous.js";
import { eventually } from "../desktop/remote.js";
import { device, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../desktop/stacks.js";
import {
  answerUnprobed,
  authorized,
  desktop,
  expectGranted,
  expectNoComplaint,
  expectWorking,
  prompted,
  ready,
  request,
  says,
  shell,
  useDesktop,
} from "../e2e/setup.js";

const NEW = { name: "today", command: `/opt/agent/dist/${AGENT}.cjs`, shells: "/opt/test/shells" };
const QML = "/home/demo/.config/quickshell";
const SLOW_RENAMES = `const fs = require("node:fs");
const { renameSync } = fs;
fs.renameSync = (from, to) => {
  renameSync(from, to);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
};`;
let built = [];

useDesktop(() => {
  built = RELEASES.map((release) => release.build());
  return { install: false, mounts: built.map(({ mount }) => mount) };
});
afterAll(() => built.forEach(({ remove }) => remove()));

/** Off `PATH`, as from a clone, so that install writes its launcher too. */
const run = (version, words) => desktop.user(`PATH=/usr/bin ${version.command} ${words}`);

async function install(version) {
  desktop.later(() => run(NEW, "uninstall"));
  const output = await run(version, "install");
  // From 3.0.0 on, the service may run a copy in the home folder, so the files are compared and not their paths.
  const words = (await desktop.root(`cat /proc/${await desktop.agentPid()}/cmdline`)).split("\0");
  const running = words.find((word) => word.endsWith(".cjs"));
  await desktop.root(["cmp", ...[running, version.command].map((path) => join(dirname(path), "run.cjs"))]);
  return output;
}

async function unprobedShell(path) {
  const running = desktop.shell(path);
  desktop.later(() => expectNoComplaint(running));
  await desktop.status().next("status", { frontends: 1 });
  return running;
}

/**
 * The first release drops an Enter until Qt has told it that the prompt was drawn, which on a busy machine is some time
 * after the screen shows it. Once a later frame is on the screen, it has been told.
 */
async function answerAfterNextFrame(answer) {
  const card = () => desktop.user("grim -g '420,400 440x150' -t ppm - | cksum");
  await desktop.drawn("86abff");
  const before = await card();
  await desktop.type(answer);
  await eventually(async () => (await card()) !== before);
  await desktop.type("", "Return");
}

// A shell reloads its QML before the service restarts, or goes on with a copy of its own long after.
describe.each(
  RELEASES.flatMap((old) => [
    { qml: old, agent: NEW },
    { qml: NEW, agent: old },
  ]),
)("the QML of $qml.name with the agent of $agent.name", ({ qml, agent }) => {
  async function openDialog() {
    await install(agent);
    const { seen } = await shell(`${qml.shells}/dialog.qml`);
    return { seen, pkexec: desktop.pkexec() };
  }

  test("retries, grants and dismisses, and shows no refusal by the agent", async () => {
    const { seen, pkexec } = await openDialog();
    await seen.latest(ready);
    await desktop.type("wrong", "Return");
    await seen.latest((now) => ready(now) && says(/Wrong password/)(now));
    await desktop.type(PASSWORD.demo, "Return");
    await expectGranted(pkexec);
    await seen.latest(({ shown }) => !shown);

    const dismissed = desktop.pkexec();
    await seen.latest(ready);
    await desktop.type("", "Escape");
    expect(await dismissed.exit).toBe(126);
    expect(seen.items.filter(says(/unknown|invalid|\btype\b.*must|undefined/i))).toEqual([]);
  });

  test("asks before a silent success", async () => {
    await desktop.pam(SILENT_SUCCESS);
    const { seen, pkexec } = await openDialog();
    await seen.latest((now) => says(/^Allow$/)(now) && now.active && !now.guarded);
    expect(pkexec.running).toBe(true);
    await desktop.type("", "Return");
    await expectGranted(pkexec);
  });

  test("shows a key's cue, and a touch grants", async () => {
    await desktop.pam(stack(...device(KEY_CUE), UNIX));
    const { seen, pkexec } = await openDialog();
    await seen.latest((now) => says(/touch/i)(now) && now.active && !now.guarded);
    await touch(desktop, true);
    await expectGranted(pkexec);
  });

  test("shows a kept authorization in the indicator", async () => {
    await install(agent);
    const { seen } = await shell(`${qml.shells}/indicator.qml`);
    await authorized();
    await seen.latest(says(/\d/));
  });
});

test.each(RELEASES)("the examples/minimal of $name retries and grants", async (old) => {
  await install(NEW);
  await unprobedShell(`${old.root}/examples/minimal`);
  const journal = await desktop.journal();
  const pkexec = desktop.pkexec();
  await answerUnprobed("wrong", "222222");
  await journal.says(/attempt 1 of 3 failed/);
  await answerUnprobed(PASSWORD.demo, "222222");
  await expectGranted(pkexec);
});

test.each(RELEASES)("the status and cancel commands of $name talk to today's agent", async (old) => {
  await install(NEW);
  const { pkexec, cookie } = await prompted();
  expect(JSON.parse(await run(old, "status --json"))).toMatchObject({ requests: [{ cookie }] });
  await run(old, "cancel");
  expect(await pkexec.exit).toBe(126);
});

test.each(RELEASES)("today's history and status read the records and the agent of $name", async (old) => {
  await install(old);
  const since = await sinceNow(desktop);
  const { frontend, pkexec, prompt } = await prompted();
  expect(await run(NEW, "status")).toMatch(/^Waiting: .*\(org.freedesktop.policykit.exec\)$/m);
  frontend.reply(prompt, PASSWORD.demo);
  await expectGranted(pkexec);
  expect(await history(desktop, 1, since)).toMatchObject([
    {
      outcome: "granted",
      headline: expect.stringMatching(/^(Run id as root|org.freedesktop.policykit.exec)$/),
      // Releases before 3.0.0 record the kernel's name for the process, which Node sets to that of its thread.
      asker: expect.stringMatching(/^(driver.mjs|(node-)?MainThread)$/),
      action_id: "org.freedesktop.policykit.exec",
    },
  ]);
});

const SETTINGS = {
  max_attempts: 7,
  timeout_seconds: 0,
  bundled_dialog: false,
  frontend_wait_seconds: 60,
  confirm_silent_success: false,
  rewrite_run0_message: false,
  run0_message: "May “%1” run?",
  debug: ["polkit.agent", "ipc.server", "polkit.sensitive"],
  keep_dialog_loaded: false,
  color_scheme: "light",
  palette: "none",
  theme: { accent: "#f5c2e7", fontSize: 16 },
};

test.each(RELEASES)("a config file with every setting of $name is read in full", async (old) => {
  const documented = Object.keys(parse(/```toml\n([^]*?)```/.exec(old.file("docs/configuration.md"))[1]));
  expect(Object.keys(SETTINGS)).toEqual(expect.arrayContaining(documented));
  const settings = Object.fromEntries(documented.map((name) => [name, SETTINGS[name]]));
  await desktop.write(CONFIG, stringify(settings));
  const journal = await desktop.journal();
  await install(NEW);
  const { MESSAGE } = await journal.says(/Settings: /);
  expect(JSON.parse(MESSAGE.slice(MESSAGE.indexOf("{")))).toMatchObject(settings);
  expect(journal.items.filter(({ PRIORITY }) => PRIORITY <= 4)).toEqual([]);

  // This is the first request, because one that closely follows another is confirmed whatever the setting.
  await desktop.pam(SILENT_SUCCESS);
  const { pkexec, shown } = await request();
  expect(shown.max_attempts).toBe(7);
  await expectGranted(pkexec);
});

describe.each(RELEASES)("the installed.json of $name", (old) => {
  const files = () =>
    desktop.user(
      "find ~/.config ~/.local ! -xtype d -ipath '*polkit*' ! -name installed.json | sort | xargs -r sha256sum",
    );

  test("lets install replace every file, and uninstall remove them", async () => {
    await install(NEW);
    const fresh = await files();
    await run(NEW, "uninstall");
    await install(old);
    expect(await files()).not.toBe(fresh);

    expect(await install(NEW)).not.toContain("Kept your edited");
    expect(await files()).toBe(fresh);
    await expectWorking();
    await run(NEW, "uninstall");
    expect(
      await desktop.user("find ~/.config ~/.local -ipath '*polkit*' ! -path '*/quickshell-polkit-agent'"),
    ).toBe("");
  });

  test("lets a download take its place with a copy", async () => {
    await install(old);
    const download = { command: `~/download/dist/${AGENT}.cjs` };
    await desktop.user("cp -r /opt/agent ~/download");
    expect(await run(download, "install")).not.toContain("Kept your edited");
    await desktop.user(`rm -r ~/download && ! grep ${old.root} ~/.local/bin/${AGENT}`);
    await desktop.restartAgent();
    expect(await desktop.root(`cat /proc/${await desktop.agentPid()}/cmdline`)).toContain("/.local/share/");
    await expectWorking();
  });

  test.each(["install", "uninstall"])("lets %s tell the one file that the user edited", async (verb) => {
    const edited = `${QML}/polkit/PolkitTheme.qml`;
    desktop.later(() => desktop.user(`rm -r ${QML}/polkit`));
    await install(old);
    await desktop.user(`echo '// mine' >> ${edited}`);
    expect((await run(NEW, verb)).match(/(?<=Kept your edited )\S+\w/g)).toEqual([edited]);
    await run(NEW, "uninstall");
    expect(await files()).toMatch(new RegExp(`^\\w+ +${edited}$`));
    expect(await desktop.user(`tail -n 1 ${edited}`)).toBe("// mine");
  });
});

describe.each(RELEASES)("a shell that imports the QML of $name", (old) => {
  async function setUp() {
    desktop.later(() => desktop.user(`rm -rf ${QML}/polkit`));
    await install(old);
    await desktop.write(`${QML}/shell.qml`, /```qml\n([^]*?)```/.exec(old.file("README.md"))[1]);
  }

  async function expectAnswered(qml) {
    const pkexec = desktop.pkexec();
    await (qml === RELEASES[0] ? answerAfterNextFrame : answerUnprobed)(PASSWORD.demo);
    await expectGranted(pkexec);
  }

  test("reloads once as it runs through a slow upgrade, and answers afterwards", async () => {
    await setUp();
    const running = await unprobedShell(QML);
    await expectAnswered(old);

    // A busy machine pauses install between any two files. This makes each such pause certain.
    await desktop.write("/tmp/slow-renames.cjs", SLOW_RENAMES);
    await desktop.user(`PATH=/usr/bin node --require /tmp/slow-renames.cjs ${NEW.command} install`);
    await running.line(/Reloading configuration/);
    await running.line(/Configuration Loaded|Failed to load/);
    await desktop.status().next("status", { frontends: 1 });
    await expectAnswered(NEW);
    expect(running.stdout.match(/Reloading|Loaded|Failed to load|crashed/g)).toEqual([
      "Loaded",
      "Reloading",
      "Loaded",
    ]);
  });

  const editable = ["PolkitTheme", "PolkitStrings", "PolkitDialog", "PolkitWindow", "parts/Card"]
    .map((name) => `${name}.qml`)
    .filter((name) =>
      [...old.files("quickshell"), ...old.files("quickshell/parts")].includes(`quickshell/${name}`),
    );

  test.each(editable)("still loads and grants after an upgrade over an edited %s", async (name) => {
    const edited = `${QML}/polkit/${name}`;
    await setUp();
    await desktop.user(`echo '// mine' >> ${edited}`);
    expect(await install(NEW)).toMatch(new RegExp(`Kept your edited ${edited}[^]*install again`));
    expect(await desktop.user(`tail -n 1 ${edited}`)).toBe("// mine");
    await unprobedShell(QML);
    await expectAnswered(old);
  });
});
