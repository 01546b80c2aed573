import { afterEach, expect, test } from "vitest";
import { AGENT, PASSWORD, SOCKETS } from "../../desktop/desktop.js";
import { answerUnprobed, desktop, expectGranted, expectWorking, useDesktop } from "../setup.js";

useDesktop(() => ({ install: false }));
afterEach(() => desktop.user(`${AGENT} uninstall; rm -rf ~/.config/quickshell`));

const THEME = "/home/demo/.config/quickshell/polkit/PolkitTheme.qml";
const files = () =>
  desktop.user(
    "find ~/.config ~/.local -type f,l -printf '%p %i\\n' 2>/dev/null | grep -v installed.json | sort",
  );
const property = (name) => desktop.user(`systemctl --user show -P ${name} ${AGENT}`);

test("install starts the service and prints the lines to add; uninstall undoes it", async () => {
  const before = await files();
  expect(await desktop.user(`${AGENT} install`)).toMatch(
    /Registered for session[^]*import "polkit"[^]*PolkitDialog \{\}/,
  );
  expect([await property("UnitFileState"), await property("StatusText")]).toEqual([
    "enabled",
    `Registered for session ${desktop.session}`,
  ]);
  await expectWorking();
  await desktop.user(`${AGENT} uninstall`);
  expect([await files(), await property("ActiveState"), await desktop.user(`ls ${SOCKETS}`)]).toEqual([
    before,
    "inactive",
    "",
  ]);
});

test("it is safe to repeat, and an edited file outlives both commands", async () => {
  await desktop.user(`${AGENT} install && echo '// mine' >> ${THEME}`);
  const before = await files();
  expect(await desktop.user(`${AGENT} install`)).toContain(`Kept your edited ${THEME}`);
  expect(await files()).toBe(before);
  await expectWorking();
  await desktop.user(`${AGENT} uninstall`);
  expect(await desktop.user(`tail -n 1 ${THEME}; ls $(dirname ${THEME})`)).toBe("// mine\nPolkitTheme.qml");
});

test("an upgrade replaces the files that were not edited", async () => {
  await desktop.user(`cp -r /opt/agent ~/older && echo '// older' >> ~/older/quickshell/PolkitTheme.qml`);
  desktop.later(() => desktop.user("rm -r ~/older"));
  expect(await desktop.user(`~/older/dist/${AGENT}.cjs install >/dev/null; tail -n 1 ${THEME}`)).toBe(
    "// older",
  );
  expect(await desktop.user(`${AGENT} install >/dev/null; tail -n 1 ${THEME}`)).toBe("}");
});

test("a QML folder that the user has made a link is left alone", async () => {
  await desktop.user(`${AGENT} install && cd ~/.config/quickshell && mv polkit mine && ln -s mine polkit`);
  await desktop.user(`${AGENT} install && ${AGENT} uninstall`);
  expect(
    await desktop.user(
      "diff -r -x '*.ts' -x tsconfig.json /opt/agent/quickshell ~/.config/quickshell/mine || true",
    ),
  ).toMatch(/^Only in \S+ shell.qml$/);
});

test("install refuses beside a copy run by hand, whose exit then spares the service's sockets", async () => {
  const copy = desktop.spawn([AGENT, "run"]);
  await copy.line(/Registered/);
  expect(await desktop.spawn([AGENT, "install"]).result()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/running outside systemd/),
  });
  await expectWorking();

  await desktop.user(`systemctl --user start ${AGENT}.socket ${AGENT}`);
  await desktop.status().next("status", { standing: "rival" });
  await copy.kill("SIGTERM");
  expect([await copy.exit, await desktop.user(`ls ${SOCKETS}`)]).toEqual([0, "quickshell-polkit\nstatus"]);
  await desktop.registered();
  await expectWorking();
});

test("the command that install puts in ~/.local/bin needs no Node on PATH", async () => {
  await desktop.user(`PATH=/usr/bin /opt/agent/dist/${AGENT}.cjs install`);
  expect(await desktop.user(`PATH=/nonexistent ~/.local/bin/${AGENT} status`)).toMatch(/Registered/);
});

test("after install, man and the shells find their files in the home folder", async () => {
  const [, zshLine] = /^ +(fpath.*)/m.exec(
    await desktop.user(
      `cp -r /opt/agent ~/download && ~/download/dist/${AGENT}.cjs install && rm -r ~/download`,
    ),
  );
  const { code, stdout, stderr } = await desktop
    .spawn(`PATH=~/.local/bin:/usr/bin man --warnings ${AGENT}`)
    .result();
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/COMMANDS[^]*--reason[^]*SETTINGS[^]*max_attempts = 3/);
  desktop.later(() => desktop.user("rm -rf ~/.config/fish"));
  expect(await desktop.user(["fish", "-c", `complete -C '${AGENT} wr'`])).toMatch(/^wrap\t/);
  const zsh = `${zshLine}; autoload -U compinit; compinit -D; echo $_comps[${AGENT}]`;
  expect(await desktop.user(["zsh", "-fc", zsh])).toBe(`_${AGENT}`);
});

test("the socket stays across a crash, and the service comes back", async () => {
  await desktop.user(`${AGENT} install`);
  const [pid, inodes] = [await desktop.agentPid(), await desktop.user(`ls -i ${SOCKETS}`)];
  const status = desktop.status();
  await status.next("status");
  await desktop.root(`kill -KILL ${pid}`);
  await status.closed;
  await desktop.registered();
  expect(await desktop.user(`ls -i ${SOCKETS}`)).toBe(inodes);
  await expectWorking();
});

test("the service starts and stops with the graphical session, and a new login has the socket at once", async () => {
  await desktop.user(`${AGENT} install && systemctl --user stop graphical-session.target`);
  await desktop.user(`while systemctl --user is-active ${AGENT}; do sleep 0.05; done`);
  await desktop.logout();
  await desktop.login();
  expect(await desktop.user(`ls ${SOCKETS}`)).toBe("quickshell-polkit\nstatus");
  await desktop.user(`until systemctl --user is-active ${AGENT}; do sleep 0.05; done`);
  await desktop.registered();
  await expectWorking();
});

test("with no graphical-session.target, the line that install prints starts it", async () => {
  await desktop.user("systemctl --user stop graphical-session.target");
  desktop.later(() => desktop.user("systemctl --user start desktop.target"));
  const [, line] = /^ +sway +(exec .*)\n +Hyprland .*\n +niri /m.exec(await desktop.user(`${AGENT} install`));
  await desktop.user(`systemctl --user stop ${AGENT}`);
  const journal = await desktop.journal();
  await desktop.user(["swaymsg", "--", line]);
  await journal.says(/Registered/);
  await expectWorking();
});

test("with no systemd user manager, install says what to do, and run works", async () => {
  const env = {
    XDG_RUNTIME_DIR: "/home/demo",
    DBUS_SESSION_BUS_ADDRESS: "",
    PATH: "/usr/local/bin:/usr/bin",
  };
  expect(await desktop.spawn([AGENT, "install"], { env }).result()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/compositor run/),
  });
  await desktop.spawn([AGENT, "run"]).line(/Registered/);
  await expectWorking();
});

test("uninstall leaves the QML that a running shell imports from a folder of its own, so that it still loads", async () => {
  const path = "/home/demo/dots/shell.qml";
  const line = 'import "file:///home/demo/.config/quickshell/polkit"';
  await desktop.user(`${AGENT} install`);
  await desktop.write(path, `import Quickshell\n${line}\nShellRoot { PolkitDialog {} }`);
  const running = desktop.shell(path);
  await running.line(/Configuration Loaded/);
  expect(await desktop.user(`${AGENT} uninstall`)).toContain(`${path}:2: ${line}`);
  await running.kill();
  expect(await desktop.shell(path).line(/Configuration Loaded|Failed to load/)).toMatch(/Loaded/);
});

test("with the download and its Node deleted, the service starts, and its dialog grants", async () => {
  const nvm = "/home/demo/.nvm/versions/node/v20";
  await desktop.user(`cp -r /opt/agent ~/download && install -D /usr/bin/node ${nvm}/bin/node`);
  await desktop.user(`PATH=${nvm}/bin:/usr/bin ~/download/dist/${AGENT}.cjs install`);
  const node = async () => desktop.root(`readlink /proc/${await desktop.agentPid()}/exe`);
  expect(await node()).toBe(`${nvm}/bin/node`);
  await desktop.user("rm -r ~/download ~/.nvm");
  await desktop.restartAgent();
  expect(await node()).toBe("/usr/bin/node");
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
  await desktop.user(`~/.local/bin/${AGENT} uninstall`);
  expect(await desktop.user("find ~/.local/share ~/.local/bin -path '*polkit*'")).toBe("");
});

test("with no Node at all, the service fails once, names the cause, and lets a waiting client go", async () => {
  await desktop.user(`${AGENT} install && systemctl --user stop ${AGENT}`);
  await desktop.change("mv /usr/bin/node /usr/bin/node.away", "mv /usr/bin/node.away /usr/bin/node");
  const journal = await desktop.journal();
  await desktop.status().closed;
  await journal.says(/found no Node 26 or later/);
  expect(await desktop.user(`systemctl --user show -P ActiveState ${AGENT} ${AGENT}.socket | xargs`)).toMatch(
    /^failed (inactive|deactivating)$/,
  );
  expect(
    await desktop.root(`journalctl --sync; journalctl -o cat -t ${AGENT} | grep -c 'found no Node'`),
  ).toBe("1");
});

test("before install, and as root, a command says so and what to do", async () => {
  await desktop.user(`${AGENT} uninstall`);
  for (const command of ["status", "listen", "cancel", "revoke", "doctor", "prompt"]) {
    const { code, stdout } = await desktop
      .spawn(["script", "-qec", `${AGENT} ${command}`, "/dev/null"])
      .result();
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(/not installed for you[^]*quickshell-polkit-agent install/),
    ]);
  }
  expect(await desktop.user(`${AGENT} uninstall`)).toMatch(/^Nothing is installed/);
  for (const command of ["status", "doctor", "start", "run"]) {
    const { code, stderr } = await desktop.spawn([AGENT, command], { as: "root" }).result();
    expect([code, stderr]).toEqual([1, expect.stringMatching(/runs as root.*without sudo/)]);
  }
});

test("start works before install, whose agent it stays until uninstall", async () => {
  const start = desktop.spawn([AGENT, "start"]);
  await start.line(/not installed.*install/);
  await desktop.spawn([AGENT, "listen", "--wait"]).line(/"registered":true/);
  expect(await desktop.user(`${AGENT} install`)).toMatch(/runs inside a session/);
  await expectWorking();
  await desktop.user(`${AGENT} uninstall`);
  expect([await start.exit, await desktop.user(`ls ${SOCKETS}`)]).toEqual([0, ""]);
});
