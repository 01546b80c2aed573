// `prompt` where the user of the desktop does not see it: on another workspace, in tmux, or over SSH.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { lock } from "../../desktop/locker.js";
import { Reader, READER } from "../../desktop/reader.js";
import { eventually } from "../../desktop/remote.js";
import { device, KEY_CUE, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { FOCUS_IN, promptIn, promptOverSsh } from "../../desktop/terminal.js";
import { answerUnprobed, desktop, expectGranted, setLocked, shell, useDesktop } from "../setup.js";

useDesktop();

const LOCKED = /Press Enter to answer here/;
const frontends = (count) => desktop.status().next("status", { frontends: count });
const helpers = () => desktop.processes("polkit-agent-helper-1");

async function dialogIsLoaded() {
  await desktop.configure("keep_dialog_loaded = true");
  await frontends(1);
}

test.each([
  ["foot", [AGENT, "prompt"]],
  ["tmux", ["tmux", "-L", "left", "new", `${AGENT} prompt`]],
])("the dialog stands in for a prompt that was left in %s on another workspace", async (_, command) => {
  await desktop.configure("keep_dialog_loaded = false");
  desktop.later(() => desktop.user("swaymsg workspace 1; tmux -L left kill-server || true"));
  await desktop.plugInKeyboard();
  desktop.spawn(["foot", ...command], { env: { LANG: "C.UTF-8" } });
  await frontends(1);
  await desktop.type("x");
  await desktop.user("swaymsg workspace 2");
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("a prompt with the focus keeps the keyboard beside a loaded dialog, which comes when the user leaves", async () => {
  await dialogIsLoaded();
  desktop.later(() => desktop.user("swaymsg workspace 1"));
  await desktop.plugInKeyboard();
  desktop.spawn(["foot", "script", "-qfc", `${AGENT} prompt`, "/home/demo/screen"]);
  await frontends(2);
  await eventually(async () => (await desktop.user("swaymsg -t get_tree")).includes('"app_id": "foot"'));
  // foot reports only a change of its focus.
  await desktop.user("swaymsg workspace 2; swaymsg workspace 1");
  const asked = (times) =>
    eventually(async () => (await desktop.user("grep -c Password: /home/demo/screen || true")) === times);
  const first = desktop.pkexec();
  await asked("1");
  await desktop.type(PASSWORD.demo, "Return");
  await expectGranted(first);
  expect(await desktop.user("cat /home/demo/screen")).not.toMatch(/Waiting until/);

  const second = desktop.pkexec();
  await asked("2");
  await desktop.user("swaymsg workspace 2");
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(second);
});

test.each([
  ["logind's hint", shell, () => setLocked(true)],
  ["a hidden dialog", shell, () => lock(desktop)],
])(
  "behind a lock told by %s, a terminal with a new key is asked for the password",
  async (_, start, hide) => {
    await desktop.pam(stack("sufficient pam_unix.so nodelay", ...device(KEY_CUE), "required pam_deny.so"));
    await start();
    const [pty, idle] = [await promptOverSsh(desktop), await promptIn(desktop)];
    pty.write(`${FOCUS_IN}x`);
    const silent = await desktop.frontend();
    await hide();

    const touched = desktop.pkexec();
    await pty.line(LOCKED);
    expect(pty.stdout).not.toContain("Password:");
    pty.write("\r");
    await pty.asks("Password: ");
    pty.write("\r");
    await silent.settle();
    expect(await helpers()).toEqual([]);
    pty.write("wrong\r");
    await touch(desktop, true);
    expect(await touched.exit).toBe(127);
    await pty.line(/Not authorized/);

    const typed = desktop.pkexec();
    await pty.line(/Authenticating as/);
    // A hidden dialog tells of the lock anew with each request. The pause is that of a request that follows another.
    await sleep(1200);
    pty.write("\r");
    await pty.asks("Password: ");
    pty.write(`${PASSWORD.demo}\r`);
    await expectGranted(typed);
    expect([silent.all("show_auth_dialog"), idle.stdout.match(/Password:|Please touch/)]).toEqual([[], null]);
  },
);

test("the bundled dialog tells of a lock too, and has the request after the unlock", async () => {
  await dialogIsLoaded();
  const pty = (await promptOverSsh(desktop)).write(`${FOCUS_IN}x`);
  const locker = await lock(desktop);
  const pkexec = desktop.pkexec();
  await pty.line(LOCKED);
  pty.write("\r");
  await pty.asks("Password: ");
  expect(await helpers()).toEqual([]);
  await locker.unlock();
  await eventually(async () => (await helpers()).length > 0);
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("in tmux behind a lock, the password passes a waiting reader, and a silent success is denied", async () => {
  const reader = await Reader.enrol(desktop);
  desktop.later(() => reader.reset());
  await desktop.pam(stack(READER, UNIX));
  const tmux = (command) => desktop.user(`tmux -L locked ${command}`);
  const shows = (pattern) => eventually(async () => pattern.test(await tmux("capture-pane -p")));
  await setLocked(true);
  await tmux(`new -d '${AGENT} prompt' >/dev/null 2>&1`);
  desktop.later(() => tmux("kill-server"));
  const typed = desktop.pkexec();
  await shows(LOCKED);
  await tmux("send-keys x");
  await shows(/Password:$/);
  await tmux(`send-keys ${PASSWORD.demo} Enter`);
  await expectGranted(typed);

  await desktop.pam(SILENT_SUCCESS);
  await sleep(1000);
  const unasked = desktop.pkexec();
  await shows(/Authorized[^]*Password:$/);
  await tmux(`send-keys ${PASSWORD.demo} Enter`);
  expect(await unasked.exit).toBe(127);
});
