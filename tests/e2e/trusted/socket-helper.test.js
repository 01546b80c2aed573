// The stand-in keeps the limits of polkit 127's helper, on which the other tests rest.
import { beforeEach, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { faillock, stack } from "../../desktop/stacks.js";
import { desktop, useDesktop } from "../setup.js";

useDesktop(() => ({ install: false }));

beforeEach(async () => {
  await desktop.useSocketHelper();
  desktop.later(() => desktop.root("systemctl reset-failed"));
});

/** Sends the lines and ends its input. Returns what the helper said, and the states of the units it left. */
async function converse(lines) {
  const said = await desktop.user("nc -NU /run/polkit/agent-helper.socket", lines);
  const states = () => desktop.root("systemctl show -P ActiveState 'polkit-agent-helper@*.service'");
  await eventually(async () => !/activating/.test(await states()));
  return { said, left: await states() };
}

test.each([
  ["before the user", "", "failed", 0],
  ["before the cookie", "demo\n", "failed", 0],
  ["at the prompt", "demo\ncookie\n", "", 1],
  ["after a name that no account can have", "-\n-\n", "", 0],
])("a hang-up %s", async (_, lines, left, tally) => {
  await desktop.pam(faillock());
  expect(await converse(lines)).toEqual({ said: expect.stringMatching(/FAILURE$/), left });
  expect(await desktop.tally()).toBe(tally);
});

test("the right password for a cookie that polkitd does not know leaves a failed unit", async () => {
  expect(await converse(`demo\ncookie\n${PASSWORD.demo}\n`)).toEqual({
    said: expect.stringMatching(/error response to PolicyKit daemon.*\nFAILURE$/),
    left: "failed",
  });
});

test.each([
  ["/usr/bin/touch /etc/written", /Read-only file system/],
  ["/usr/bin/ls /home/demo", /No such file|Permission denied/],
  ["/usr/bin/head -c1 /dev/urandom", /Operation not permitted/],
  ["/usr/bin/bash -c :>/dev/tcp/127.0.0.1/1", /Address family not supported/],
  ["/usr/bin/grep NoNewPrivs /proc/self/status", /NoNewPrivs:\\t1/],
])("a module that runs %s meets the sandbox", async (command, outcome) => {
  await desktop.pam(stack(`optional pam_exec.so stdout ${command}`, "requisite pam_deny.so"));
  expect((await converse("demo\ncookie\n")).said).toMatch(outcome);
});

test("pam_fprintd reaches fprintd through the system bus", async () => {
  await desktop.root("systemctl stop fprintd");
  await desktop.pam(stack("required pam_fprintd.so"));
  await converse("demo\ncookie\n");
  expect(await desktop.root("systemctl show -P ActiveState fprintd")).toBe("active");
});
