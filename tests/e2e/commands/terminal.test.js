import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { Reader } from "../../desktop/reader.js";
import { device, faillock, SILENT_SUCCESS, stack, touch, UNIX } from "../../desktop/stacks.js";
import { FOCUS_IN, promptIn } from "../../desktop/terminal.js";
import { desktop, expectGranted, TRANSPORTS, useDesktop } from "../setup.js";

useDesktop();

/** With the focus, so that no dialog stands in. */
const terminal = async (flags) => (await promptIn(desktop, flags)).write(FOCUS_IN);

test("hidden input, PAM's notices, a wrong password and a corrected one", async () => {
  await desktop.pam(stack("optional pam_echo.so Mind the gap", UNIX));
  const pty = await terminal("--once");
  const pkexec = desktop.pkexec();
  await pty.asks("Password: ");
  pty.write("wrong-Secret\r");
  await pty.line(/Wrong password/);
  await pty.asks("Password: ");
  pty.write(`oops\x15${PASSWORD.demo}é\x7f\r`);
  await expectGranted(pkexec);
  await pty.expectRestored(0);
  expect(pty.stdout).toMatch(/Command: +pkexec .* id -u[^]*Demo User \(demo\)[^]*Mind the gap/);
  expect(pty.stdout).not.toMatch(/Secret|oops/);
});

test("Tab chooses another identity", async () => {
  const pty = await terminal();
  const pkexec = desktop.pkexec();
  await pty.asks("Password: ");
  pty.write("half\t");
  await pty.line(/Authenticating as Other Admin/);
  await desktop.status().next("status", { requests: ([{ state }]) => state === "WAITING_FOR_PASSWORD" });
  await pty.asks("Password: ");
  pty.write(`${PASSWORD.other}\r`);
  await expectGranted(pkexec);
});

test.each([
  ["y\r", 0],
  ["\r", 126],
])("a confirmation answered with %j", async (keys, code) => {
  await desktop.pam(SILENT_SUCCESS);
  const pty = await terminal();
  const pkexec = desktop.pkexec();
  await pty.asks("[y/N] ");
  pty.write(keys);
  expect(await pkexec.exit).toBe(code);
});

test("Ctrl-C dismisses, and then exits; outside text injects no escape sequence", async () => {
  const pty = await terminal();
  const pkexec = desktop.pkexec("echo", "\x1b]0;owned\x07\x9b2J\nPassword: ");
  await pty.asks("[KPassword: ");
  pty.write("\x03");
  expect(await pkexec.exit).toBe(126);
  await pty.line(/Not authorized/);
  pty.write("\x03");
  await pty.expectRestored(0);
  expect(
    pty.stdout.replaceAll("\r\x1b[K", "").replaceAll("\x1b[?1004", "").replaceAll("\r\n", ""),
  ).not.toMatch(/\p{Cc}/u);
  expect(pty.stdout).toContain("\\u{1b}]0;owned");
});

test.each([
  ["the agent stops", () => desktop.stopAgent()],
  ["it is terminated", () => desktop.user("pkill -f '^node .*agent prompt'")],
])("the terminal is restored when %s", async (_, end) => {
  const pty = await terminal();
  desktop.pkexec();
  await pty.asks("Password: ");
  await end();
  await pty.expectRestored(1);
});

test.each(TRANSPORTS)("empty Enters count nothing with the %s helper", async (_, use) => {
  await use();
  await desktop.pam(faillock());
  const pty = await terminal();
  const pkexec = desktop.pkexec();
  await pty.asks("Password: ");
  // An impatient user's pace, at which each Enter finds a prompt.
  for (let press = 0; press < 3; press++) await sleep(400, pty.write("\r"));
  pty.write("\x03");
  expect([await pkexec.exit, await desktop.tally()]).toEqual([126, 0]);
  expect(pty.stdout).not.toContain("Wrong password");
});

test("a password and its Enter are kept for a slow prompt, and while a wrong one is checked", async () => {
  await desktop.pam(stack(...device("Hold on", "optional"), UNIX));
  const pty = await terminal();
  const pkexec = desktop.pkexec();
  await pty.line(/Hold on/);
  pty.write("wrong\r");
  await touch(desktop, true);
  await pty.line(/Wrong password/);
  await pty.line(/Hold on/);
  pty.write(`${PASSWORD.demo}\r`);
  await touch(desktop, true);
  await expectGranted(pkexec);
});

test("the last attempt is warned of and waits for a new Enter, and a locked account is told until when", async () => {
  await desktop.pam(faillock(...device("Hold on", "optional")).replace("preauth", "preauth silent"));
  const pty = await terminal();
  const pkexec = desktop.pkexec();
  for (let attempt = 1; attempt <= 3; attempt++) {
    await pty.line(/Hold on/);
    pty.write("wrong\r");
    await touch(desktop, true);
  }
  await pty.line(/Press Enter to send/);
  expect(pty.stdout).toMatch(/One more wrong password will lock/);
  expect(await desktop.root("faillock --user demo | grep -c ' V$'")).toBe("2");
  pty.write("\r");
  await pty.line(/locked until \d/);
  expect(await pkexec.exit).toBe(127);
});

test("when the request times out, a password that is begun afterwards stays out of the shell", async () => {
  await desktop.configure("timeout_seconds = 3\n");
  const pty = await terminal("--once");
  desktop.pkexec();
  await pty.line(/Not authorized/);
  await sleep(300);
  pty.write(`${PASSWORD.demo}\r\x1b`);
  await pty.expectRestored(1);
  expect(pty.stdout).toMatch(/Keys are ignored/);
  expect(pty.stdout).not.toContain(PASSWORD.demo);
});

test("when the caller gives up, a password that is begun afterwards stays out of the shell", async () => {
  const pty = await terminal("--once");
  const pkexec = desktop.pkexec();
  await pty.asks("Password: ");
  // How long the request has been up, and the user's hesitation, are the inputs here.
  await sleep(2100);
  await pkexec.kill();
  await pty.line(/The program gave up/);
  await sleep(300);
  pty.write(`${PASSWORD.demo}\r\x1b`);
  await pty.expectRestored(1);
  expect(pty.stdout).not.toContain(PASSWORD.demo);
});

test("Ctrl-W erases a word, and of a paste only the first line is taken, to be sent with Enter", async () => {
  const pty = await terminal();
  const pkexec = desktop.pkexec();
  await pty.asks("Password: ");
  pty.write(`oops\x17\x1b[200~${PASSWORD.demo}\rlogin:\tdemo\r\x1b[201~x\x7f\r`);
  await expectGranted(pkexec);
  expect(pty.stdout).not.toMatch(/Wrong password|Authenticating as Other/);
});

test("an empty Enter starts a reader again that has timed out", async () => {
  const reader = await Reader.enrol(desktop);
  desktop.later(() => reader.reset());
  await desktop.pam(stack("sufficient pam_fprintd.so timeout=10 max-tries=1", UNIX));
  const pty = await terminal();
  desktop.pkexec();
  await pty.line(/Swipe your/);
  await pty.line(/try the fingerprint reader again/);
  pty.write("\r");
  await pty.line(/Swipe your/);
  expect(pty.stdout).not.toContain("Wrong password");
});
