import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../desktop/desktop.js";
import { eventually } from "../desktop/remote.js";
import { answerUnprobed, desktop, expectGranted, expectWorking, useDesktop } from "./setup.js";

useDesktop(() => ({ install: false }));

const MAKE = "make -s -C /opt/agent/packaging";

async function enable() {
  await desktop.user(`systemctl --user daemon-reload && systemctl --user enable --now ${AGENT}`);
  desktop.later(() => desktop.user(`systemctl --user disable --now ${AGENT} ${AGENT}.socket`));
  await desktop.registered();
}

async function installDeb() {
  await desktop.user(`${MAKE} deb OUT=/tmp/deb`);
  await desktop.change("dpkg -i /tmp/deb/*.deb", `dpkg --purge ${AGENT}`);
}

test("DESTDIR stages the files, which then work from PREFIX", async () => {
  await desktop.user(`${MAKE} install DESTDIR='/tmp/staged here' PREFIX=/usr/local`);
  expect(
    await desktop.user("cd '/tmp/staged here'; ls usr; grep -rl 'staged here' .; find . -lname '*staged*'"),
  ).toBe("local");
  await desktop.change(
    "cp -r --remove-destination '/tmp/staged here/.' /",
    `${MAKE} uninstall PREFIX=/usr/local`,
  );
  await enable();
  expect(await desktop.root(`cat /proc/${await desktop.agentPid()}/cmdline`)).toContain(
    `/usr/local/bin/${AGENT}`,
  );
  await expectWorking();
  await desktop.cleanUp();
  expect(await desktop.root("find /usr/local -name '*polkit*'")).toBe("");
});

test("the .deb installs, and its dialog answers a request", async () => {
  await installDeb();
  await enable();
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("the .deb's man page renders with no warning", async () => {
  await installDeb();
  const { code, stdout, stderr } = await desktop.spawn(["man", "--warnings", AGENT]).result();
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/COMMANDS[^]*doctor[^]*--json[^]*ENVIRONMENT/);
});

test.each([
  ["bash", `bash --norc`, `. /usr/share/bash-completion/completions/${AGENT}`],
  ["zsh", "zsh -f", "autoload -U compinit; compinit -u -D"],
  ["fish", "fish", "true"],
])("the .deb's completions work in %s", async (name, program, setUp) => {
  await installDeb();
  const tmux = (...args) => desktop.user(["tmux", "-L", name, ...args]);
  await desktop.user(`tmux -L ${name} new -d -x 200 '${program}' >/dev/null 2>&1`);
  desktop.later(() => tmux("kill-server"));
  await tmux("send-keys", `${setUp}; echo "$USER"-ready`, "Enter");
  await eventually(async () => (await tmux("capture-pane", "-p")).includes("demo-ready"));
  await tmux("send-keys", `${AGENT} li`, "Tab", "--f", "Tab", "sw", "Tab");
  await eventually(async () =>
    (await tmux("capture-pane", "-p")).includes(`${AGENT} listen --format swaybar`),
  );
});
