// Our sudo beside the real one, and under the real programs that call it.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { desktop, useDesktop } from "../../e2e/setup.js";

useDesktop();

const MANUAL = readFileSync("docs/sudo.md", "utf8");
const WORK = "/tmp/work folder";

/** Lets both kinds of sudo through without a question, so that only what they run is compared. */
async function allowEverything() {
  await desktop.write(
    "/etc/sudoers.d/demo",
    "demo ALL=(ALL:ALL) NOPASSWD: ALL\nDefaults verifypw=any\n",
    "440",
  );
  const isAllowed = async () =>
    (await desktop.spawn("pkcheck -a org.freedesktop.policykit.exec -p $$").exit) === 0;
  desktop.later(() => eventually(async () => !(await isAllowed())));
  await desktop.write(
    "/etc/polkit-1/rules.d/00-allow.rules",
    'polkit.addRule(function (action) { if (action.id == "org.freedesktop.policykit.exec") return "yes"; });',
  );
  await eventually(isAllowed);
}

async function makeWorkFolder() {
  desktop.later(() => desktop.root(`rm -rf '${WORK}'`));
  await desktop.user(`mkdir '${WORK}'`);
}

/** Runs a line of shell code with the system's sudo, or with ours. */
function run(line, { wrapped } = {}) {
  const shell = ["bash", "-c", `cd '${WORK}'; ${line}`];
  return desktop.spawn(wrapped ? [AGENT, "wrap", "--", ...shell] : shell).write(null);
}

async function throughBoth(line) {
  const [real, ours] = await Promise.all([run(line).result(), run(line, { wrapped: true }).result()]);
  return { real, ours };
}

const IDENTITY = `sh -c 'id; pwd; echo "$HOME $USER $LOGNAME $SUDO_USER $SUDO_UID $SUDO_GID"'`;

const SAME_IN_BOTH = [
  `sudo ${IDENTITY}`,
  `sudo -u guest ${IDENTITY}`,
  `sudo -Hu guest ${IDENTITY}`,
  `sudo -kuguest ${IDENTITY}`,
  `sudo --set-home --user=guest ${IDENTITY}`,
  `sudo --us '#1002' --reset-timestamp -- ${IDENTITY}`,
  `sudo -u nobody ${IDENTITY}`,
  `sudo -u demo ${IDENTITY}`,
  `mkdir -p -m 700 private; cd private; sudo -u guest readlink /proc/self/cwd`,
  `mkdir gone$$; cd gone$$; rmdir ../gone$$; sudo id -u 2>/dev/null`,
  `sudo -p 'Password: ' id -u`,
  `SUDO_ASKPASS=/bin/false sudo -A id -u`,
  `sudo printf '[%s]' '' ' a  b ' '$HOME' '*' "it's" '"' '\\' $'new\\nline' -- -u --help é😀`,
  `sudo printf %s $'caf\\xe9 it\\'s $(id)' é 2>/dev/null | od -An -c`,
  `sudo echo ${"é".repeat(60)} 2>/dev/null`,
  `sudo grep -E '^Sig(Blk|Ign)' /proc/self/status`,
  `ulimit -Sn 200; sudo sh -c 'ulimit -Sn; ulimit -Sc'`,
  `sudo df -h --output=target /`,
  `printf 'a\\0b' | sudo od -c`,
  `sudo sh -c 'echo out; echo err >&2; exit 3'`,
  `sudo sh -c 'for n in 1 2 3; do echo out; echo err >&2; done' 2>&1`,
  `sudo sh -c 'echo err >/dev/stderr' 2>&1 >/dev/null | cat`,
  `sudo sh -c 'seq 100000 >&2' 2>log$$; cksum <log$$`,
  `sudo yes | head -n 1; echo \${PIPESTATUS[0]}`,
  `sudo sh -c 'exit 126'`,
  `sudo sh -c 'exit 127'`,
  `sudo -u demo sh -c 'exit 127'`,
  `exec sudo sh -c 'kill -TERM $$'`,
  `sudo ls /proc/self/fd 7</dev/null`,
  `umask 002; sudo sh -c umask; umask 077; sudo sh -c umask`,
  `sudo A=1 -u guest 'B=two words' printenv A B`,
  `sudo PATH=/nowhere printenv PATH`,
  `sudo -- A=1 id`,
  `SECRET=x NODE_OPTIONS=--bad sudo printenv SECRET NODE_OPTIONS MALLOC_MMAP_THRESHOLD_`,
  `SHELL=/opt/odd LANGUAGE=a/b TERM=foot sudo printenv SHELL LANGUAGE TERM`,
  `sudo in-usr-local`,
  `PATH=$PATH:$PWD sudo mine`,
  `sudo ./mine`,
  `sudo "$PWD/a=b" one`,
  `sudo no-such-program`,
  `sudo /etc/passwd`,
  `SHELL=/bin/bash sudo -s echo '$USER' 'a  b' '*' ';' '$(id)' '~' '$PWD/x.y'`,
  `echo 'echo $0; id -u; pwd' | SHELL=/bin/dash sudo --shell`,
  `sudo -i pwd`,
  `sudo -iu guest echo '$HOME' '$SUDO_USER' 'a b'`,
  `echo 'shopt login_shell; pwd' | sudo --login`,
  `sudo -v; sudo -k; sudo -K; sudo --validate`,
  `script -qec "sudo sh -c 'test -t 0 && test -t 1 && test -t 2 && echo terminal'" /dev/null | grep -c terminal`,
];

test("one table of calls gives the same output and status through the real sudo and through ours", async () => {
  await allowEverything();
  await makeWorkFolder();
  const script = '#!/bin/sh\necho "ran as $(id -u) with $*"\n';
  for (const path of ["/usr/local/bin/in-usr-local", `${WORK}/mine`, `${WORK}/a=b`])
    await desktop.write(path, script, "755");
  expect((await run("type -p sudo", { wrapped: true }).result()).stdout).toContain(`/${AGENT}/wrap/`);

  for (const line of SAME_IN_BOTH) {
    const { real, ours } = await throughBoth(line);
    // The container's name may not resolve.
    real.stderr = real.stderr.replace(/^sudo: unable to resolve host.*\n/gm, "");
    expect.soft(ours, line).toEqual(real);
  }

  // These are the differences that docs/sudo.md lists.
  const { real, ours } = await throughBoth("sudo env");
  const only = (one, other) =>
    one.stdout
      .split("\n")
      .filter((line) => !other.stdout.split("\n").includes(line))
      .map((line) => line.split("=")[0])
      .sort();
  expect.soft(only(real, ours)).toEqual(["DISPLAY", "MAIL", "PATH", "SUDO_COMMAND", "SUDO_HOME"]);
  expect.soft(only(ours, real)).toEqual(["PATH", "PKEXEC_UID"]);
});

test("with -n, both fail in the same words where the real sudo needs a password", async () => {
  await makeWorkFolder();
  for (const line of ["sudo -n id", "sudo -nv", "sudo -H -S -n -u root id", "sudo --non-interactive -s"]) {
    const { real, ours } = await throughBoth(line);
    expect(ours, line).toEqual({ code: 1, stdout: "", stderr: "sudo: a password is required\n" });
    expect(real, line).toEqual({ ...ours, stderr: expect.stringContaining(ours.stderr) });
  }
});

test("after the grant, a command outlives a killed caller, and a daemon does not hold sudo up", async () => {
  await allowEverything();
  await makeWorkFolder();
  await desktop.user(`mkfifo '${WORK}/go'`);
  const later = "read line <go; echo still here >&2";
  const killed = run(`echo $$; exec sudo sh -c 'echo started >&2; ${later}'`, { wrapped: true });
  const pid = await killed.line(/^\d+$/);
  await killed.line(/started/);
  await desktop.user(`kill -KILL ${pid}; echo >'${WORK}/go'`);
  await killed.line(/still here/);

  const daemon = run(`sudo sh -c '(${later}) &'; echo "returned $?"`, { wrapped: true });
  await daemon.line(/returned 0/);
  await desktop.user(`echo >'${WORK}/go'`);
  await daemon.line(/still here/);
});

test("Ctrl-C on a terminal is the command's to handle", async () => {
  await allowEverything();
  const code = `trap "echo caught; exit 7" INT; echo waiting; while :; do sleep 0.1; done`;
  const terminal = desktop.spawn(["script", "-qec", `exec ${AGENT} sudo sh -c '${code}'`, "/dev/null"]);
  await terminal.line(/waiting/);
  expect(await terminal.write("\x03").result()).toMatchObject({
    code: 7,
    stdout: expect.stringContaining("caught"),
  });
});

/** Answers every card, as a user who takes that long over each would. */
async function answerEveryCard(delayMs = 0) {
  const frontend = await desktop.frontend();
  frontend.onMessage = (message) => {
    if (message.type === "password_request")
      setTimeout(() => frontend.reply(message, PASSWORD.demo), delayMs);
  };
  return frontend;
}

const PKGBUILD = `pkgname=wrapped
pkgver=1
pkgrel=1
arch=(any)
options=('!strip' '!debug')
package() { install -D /dev/null "$pkgdir/opt/wrapped/installed"; }
`;

test("makepkg installs its package, which the real sudo can't do without a terminal", async () => {
  await makeWorkFolder();
  await desktop.write(`${WORK}/PKGBUILD`, PKGBUILD);
  await desktop.change("mkdir -p /var/lib/pacman", "rm -rf /opt/wrapped /var/lib/pacman/local/wrapped-*");
  const line = "makepkg --install --noconfirm --nodeps";
  expect((await run(line).result()).stderr).toContain("a terminal is required");

  const frontend = await answerEveryCard();
  expect(await run(line, { wrapped: true }).result()).toMatchObject({ code: 0 });
  expect(await desktop.root("stat -c %U /opt/wrapped/installed")).toBe("root");
  expect(frontend.all("show_auth_dialog")).toHaveLength(1);
});

const PLAY = `- hosts: localhost
  connection: local
  gather_facts: false
  become: true
  tasks:
    - ansible.builtin.file: { path: /etc/from-ansible, state: touch }
`;

test("an Ansible play becomes root with the settings in the manual, and without them it fails at once", async () => {
  await makeWorkFolder();
  await desktop.write(`${WORK}/play.yml`, PLAY);
  desktop.later(() => desktop.root("rm -f /etc/from-ansible"));
  // Ansible gives up on sudo after ten seconds, unless it is told otherwise.
  const frontend = await answerEveryCard(11_000);
  // Ansible refuses the test driver's non-blocking input.
  const line = "ansible-playbook play.yml </dev/null";
  const unset = await run(line, { wrapped: true }).result();
  expect(unset).toMatchObject({ code: 2, stdout: expect.stringContaining("sudo: a password is required") });
  expect(frontend.all("show_auth_dialog")).toEqual([]);

  const [settings] = /-e ansible_.*/.exec(MANUAL);
  expect(await run(`${line} ${settings}`, { wrapped: true }).result()).toMatchObject({ code: 0 });
  expect(await desktop.root("stat -c %U /etc/from-ansible")).toBe("root");
});

test("the manual's polkit rule allows its one action, and no other", async () => {
  await desktop.write("/run/systemd/system/nginx.service", "[Service]\nType=oneshot\nExecStart=true\n");
  await desktop.root("systemctl daemon-reload");
  const succeeds = async (verb) =>
    (await desktop.spawn(`systemctl --no-ask-password ${verb} nginx`).exit) === 0;
  expect(await succeeds("restart")).toBe(false);
  const [, rule] = /```js\n([^]*?)```/.exec(MANUAL);
  await desktop.write("/etc/polkit-1/rules.d/50-nginx.rules", rule.replace('"ada"', '"demo"'));
  await eventually(() => succeeds("restart"));
  expect(await succeeds("stop")).toBe(false);
});
