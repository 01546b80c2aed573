// Which text is sent on its first Enter, with commands that are typed into a real shell. The waits are the user's own.
import { setTimeout as pause } from "node:timers/promises";
import { beforeEach, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { faillock } from "../../desktop/stacks.js";
import { interactiveShell, tapAcrossStall, typeAt } from "../../e2e/quickshell/habits.js";
import { launcher, typist, useTypist } from "../../e2e/quickshell/person.js";
import { desktop, expectGranted, ready, says, shell, useDesktop } from "../../e2e/setup.js";

useDesktop();
useTypist();

const PASSPHRASE = "my old cat";
const isHeld = says(/only part of what you typed/);

beforeEach(async () => {
  await desktop.root("install -d -m 755 /run/faillock");
  await desktop.pam(faillock());
});

const setPassword = (password) =>
  desktop.change(`echo 'demo:${password}' | chpasswd`, `echo demo:${PASSWORD.demo} | chpasswd`);

async function expectSentOnFirstEnter(seen) {
  expect(isHeld(await seen.latest((now) => !now.shown || isHeld(now)))).toBe(false);
}

test.each([
  ["after 0.3 s at 180 ms a key", 300, "secret", (text) => typeAt(180, text, "Return")],
  ["after 0.5 s at 330 ms a key", 500, "secret", (text) => typeAt(330, text, "Return")],
  ["after 0.7 s, with spaces", 700, PASSPHRASE, (text) => typeAt(120, text, "Return")],
  ["by a password manager", 0, PASSPHRASE, (text) => desktop.type(text, "Return")],
])("a password that is typed %s is sent on its first Enter", async (_, startMs, password, type) => {
  await setPassword(password);
  const { seen } = await shell();
  const bash = await interactiveShell();
  await bash.run("pkexec id -u");
  // On a busy machine the card may be later than the user, and no agent would get their first keystroke.
  await Promise.all([pause(startMs), seen.latest(({ active }) => active)]);
  await type(password);
  await expectSentOnFirstEnter(seen);
  expect(await eventually(bash.output)).toBe("0");
});

test("a password that begins as the keyboard comes back from a launcher is sent on its first Enter", async () => {
  const { seen } = await shell();
  const pkexec = desktop.pkexec();
  await seen.latest(ready);
  await launcher();
  await seen.latest(says(/Another window has the keyboard/));
  await typist.press("Escape", 0);
  await seen.latest(({ active }) => active);
  await typeAt(180, PASSWORD.demo, "Return");
  await expectSentOnFirstEnter(seen);
  await expectGranted(pkexec);
});

test.each([
  ["a command", "pkexec id", true],
  ["the end of a pipeline", "echo | pkexec cat", true],
  ["a client of a service", "systemctl start systemd-journald", true],
  ["a background job", "pkexec id & true", false],
  ["a script that has run for a while", "sh -c 'sleep 2; pkexec id; true'", false],
  ["a command that follows a long one", "sleep 10; pkexec id", false],
])("%s counts as just started: %s → %s", async (_, line, justStarted) => {
  const frontend = await desktop.frontend();
  const bash = await interactiveShell();
  await bash.run(line);
  expect((await frontend.next("show_auth_dialog")).summary.just_started).toBe(justStarted);
});

test("a sentence that can't be told from a password does not lock the account", async () => {
  const frontend = await desktop.frontend();
  const failing = desktop.pkexec();
  await frontend.answer("wrong");
  await frontend.answer("wrong");
  await frontend.next("pam_message", { advice: "failure_will_lock" });
  await Promise.all([failing.kill(), frontend.kill()]);

  const { seen } = await shell();
  const bash = await interactiveShell();
  await bash.run("sleep 1; pkexec id -u");
  await typist.typeUntil("so ", () => seen.items.at(-1).field.text.length >= 6);
  await typist.press("Return");
  await seen.latest(isHeld);
  expect(await desktop.root("faillock --user demo | grep -c ' V$'")).toBe("2");
  await pause(1000);
  await typist.type(PASSWORD.demo, "Return");
  expect(await eventually(bash.output)).toBe("0");
});

test("in a field of the user's own too, one tap is one letter when the compositor stalls", async () => {
  const path = "/home/demo/own-field.qml";
  await desktop.write(
    path,
    `import QtQuick
    import Quickshell
    import "file:///opt/agent/quickshell"
    PolkitWindow {
        id: window
        readonly property string report: JSON.stringify({
            connected: agent.isConnected, ready: seen && prompt !== null, text: input.text, forwarded: own.count
        })
        onReportChanged: console.info("REPORT " + report)
        agent: PolkitAgent {}
        field: input
        Rectangle {
            implicitWidth: 300
            implicitHeight: 100
            Item { id: own; property int count; Keys.onPressed: count++ }
            TextInput { id: input; Keys.forwardTo: [own]; onAccepted: window.accept() }
        }
    }`,
  );
  const { seen } = await shell(path);
  const pkexec = desktop.pkexec();
  await seen.latest(({ ready }) => ready);
  await pause(1000);
  await tapAcrossStall(PASSWORD.demo[0], () => seen.latest(({ text }) => text !== ""));
  expect(seen.items.at(-1)).toMatchObject({ text: PASSWORD.demo[0], forwarded: 1 });
  await typist.type(PASSWORD.demo.slice(1), "Return");
  await expectGranted(pkexec);
});
