import { expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import {
  answerUnprobed,
  bundledDialogs as bundled,
  desktop,
  dialog,
  expectGranted,
  ready,
  shell,
  useDesktop,
} from "../setup.js";

useDesktop();

const bundledGone = () => eventually(async () => (await bundled()).length === 0);

test("not kept loaded, the dialog starts for a request, and ends when idle", async () => {
  await desktop.configure("keep_dialog_loaded = false");
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
  await bundledGone();
});

test("a prompt comes back when the shell crashes under it", async () => {
  const { running, pkexec } = await dialog();
  await running.kill();
  await eventually(async () => (await bundled()).length === 1);
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("it gives way to another frontend", async () => {
  const pkexec = desktop.pkexec();
  await desktop.status().next("status", { frontends: 1 });
  const { seen } = await shell();
  await bundledGone();
  await seen.latest(ready);
  await desktop.type(PASSWORD.demo, "Return");
  await expectGranted(pkexec);
});

test("by default it is kept loaded, and still gives way", async () => {
  await desktop.status().next("status", { frontends: 1 });
  const loaded = await bundled();
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
  expect(await bundled()).toEqual(loaded);
  await shell();
  await bundledGone();
});

test("it finds a display that the user manager learnt of after the agent started", async () => {
  await desktop.user("systemctl --user unset-environment WAYLAND_DISPLAY");
  await desktop.restartAgent();
  await desktop.user("systemctl --user import-environment WAYLAND_DISPLAY");
  const pkexec = desktop.pkexec();
  await answerUnprobed(PASSWORD.demo);
  await expectGranted(pkexec);
});

test.each([
  [
    "is turned off",
    /is turned off/,
    () => desktop.configure("frontend_wait_seconds = 1\nbundled_dialog = false"),
  ],
  [
    "is not installed",
    /not installed/,
    () => desktop.change("mv /usr/bin/quickshell /root/", "mv /root/quickshell /usr/bin/"),
  ],
  [
    "is older than 0.3",
    /0.2.1 is older than 0.3: its crash handler/,
    () => desktop.write("/usr/local/bin/quickshell", "#!/bin/sh\necho quickshell 0.2.1, revision x", "755"),
  ],
  [
    "fails at its start",
    /status 3: no good/,
    () => desktop.write("/usr/local/bin/quickshell", "#!/bin/sh\necho no good; exit 3", "755"),
  ],
])("when it %s, the request is denied and the journal says what to do", async (_, cause, spoil) => {
  // A dialog that is kept loaded would fail before the request, and the agent would then not get it.
  await desktop.configure("frontend_wait_seconds = 1\nkeep_dialog_loaded = false");
  await spoil();
  const journal = await desktop.journal();
  expect(await desktop.pkexec().exit).toBe(127);
  expect(await journal.says(cause)).toMatchObject({
    PRIORITY: "3",
    MESSAGE: expect.stringMatching(/Add PolkitDialog/),
  });
});
