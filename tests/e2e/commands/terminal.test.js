import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { SILENT_SUCCESS, stack, UNIX } from "../../desktop/stacks.js";
import { desktop, expectGranted, useDesktop } from "../setup.js";

useDesktop();

/** `prompt` on a real terminal, whose settings are printed before and after. */
async function terminal(flags = "") {
  const script = `stty -g; ${AGENT} prompt ${flags}; echo "status $?"; stty -g`;
  const pty = desktop.spawn(["script", "-qc", script, "/dev/null"], {
    env: { NO_COLOR: "1", TERM: "xterm" },
  });
  await pty.line(/Waiting for requests/);
  let read = 0;
  pty.asks = async (label) => {
    await eventually(() => pty.stdout.slice(read).endsWith(label));
    read = pty.stdout.length;
  };
  pty.expectRestored = async (status) => {
    const { stdout } = await pty.result();
    const lines = stdout.trim().split("\r\n");
    expect([lines.at(-2), lines.at(-1)]).toEqual([expect.stringMatching(`status ${status}$`), lines[0]]);
  };
  return pty;
}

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
  expect(pty.stdout).toMatch(/Command: pkexec .* id -u[^]*Demo User \(demo\)[^]*Mind the gap/);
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
