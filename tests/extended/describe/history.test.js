import { describe, expect, test } from "vitest";
import { AGENT, CONFIG } from "../../desktop/desktop.js";
import { history, notifications, notified, sinceNow } from "../../desktop/history.js";
import { desktop, expectWorking, ready, shell, useDesktop } from "../../e2e/setup.js";

useDesktop(() => ({ install: false }));

const WITH_ADDON = `/opt/agent/dist/${AGENT}.cjs`;
const WITHOUT_ADDON = `/opt/bare/dist/${AGENT}.cjs`;
const copyWithoutAddon = () =>
  desktop.change("cp -a /opt/agent /opt/bare && rm -rf /opt/bare/node_modules", "rm -r /opt/bare");

async function startInSession(command = WITH_ADDON) {
  const journal = await desktop.journal();
  desktop.spawn([command, "start"]);
  await journal.says(/^Registered/);
}

async function installWithNoJournalSocket(command) {
  await desktop.write(
    `/home/demo/.config/systemd/user/${AGENT}.service.d/test.conf`,
    "[Service]\nOpenFile=\n",
  );
  desktop.later(() => desktop.user(`PATH=/usr/bin ${command} uninstall`));
  await desktop.user(`PATH=/usr/bin ${command} install`);
}

test.each([
  ["start runs, with the addon", startInSession, WITH_ADDON, "granted"],
  ["start runs, without the addon", startInSession, WITHOUT_ADDON, undefined],
  ["systemd runs, with no way to send fields", installWithNoJournalSocket, WITHOUT_ADDON, undefined],
])("history reads the records of an agent that %s", async (_, start, command, outcomeField) => {
  await copyWithoutAddon();
  const since = await sinceNow(desktop);
  await start(command);
  const journal = await desktop.journal();
  await expectWorking();
  expect((await journal.says(/ ended: /)).POLKIT_OUTCOME).toBe(outcomeField);
  expect(await history(desktop, 1, since)).toMatchObject([
    { outcome: "granted", headline: "Run id as root", asker: "driver.mjs" },
  ]);
});

describe("a missed request", () => {
  test("is one that systemctl gives up on, and not one whose caller leaves at once", async () => {
    await startInSession();
    const since = await sinceNow(desktop);
    const frontend = await desktop.frontend();
    const interrupted = desktop.spawn(["systemctl", "stop", "cron.service"]);
    await frontend.next("password_request");
    await interrupted.kill();
    await frontend.next("authorization_result");
    await desktop.spawn(["systemctl", "restart", "cron.service"]).exit;
    expect(await notified(desktop, /missed/)).toEqual([
      { title: "1 missed authentication request", body: expect.stringMatching(/restart cron.service/i) },
    ]);
    expect(await history(desktop, 2, since)).toMatchObject([{ missed: false }, { missed: true }]);
  });

  test("is not one whose card got a keystroke", async () => {
    await desktop.write(CONFIG, "timeout_seconds = 4\nbundled_dialog = false");
    await startInSession();
    const since = await sinceNow(desktop);
    const { seen } = await shell();
    const typedInto = desktop.pkexec("true");
    await seen.latest(ready);
    await desktop.type("x");
    await typedInto.exit;
    await desktop.pkexec().exit;
    expect(await notified(desktop, /missed/)).toEqual([
      { title: "1 missed authentication request", body: expect.stringContaining("Run id as root") },
    ]);
    expect(await history(desktop, 2, since)).toMatchObject([
      { reason: "timed out", missed: false },
      { reason: "timed out", missed: true },
    ]);
  });

  test("brings no notification with notify_missed_requests off", async () => {
    await desktop.write(CONFIG, "timeout_seconds = 1\nnotify_missed_requests = false");
    await startInSession();
    const since = await sinceNow(desktop);
    await desktop.frontend();
    // The second request's second is the time in which a notification of the first would have come.
    await desktop.pkexec().exit;
    await desktop.pkexec().exit;
    expect(await history(desktop, 2, since)).toMatchObject([{ missed: true }, { missed: true }]);
    expect(await notifications(desktop)).toEqual([]);
  });
});

test.each([
  ["none", "/var/log/journal /run/log/journal/*", /There is no journal on this system/],
  ["volatile", "/var/log/journal", /There is no journal that you may read.*Storage=/],
])("with journald's Storage=%s, history says that there is no journal", async (storage, oldFiles, words) => {
  const restart = "systemctl reset-failed systemd-journald; systemctl restart systemd-journald";
  desktop.later(() => desktop.root(`mkdir -p /var/log/journal; ${restart}; journalctl --flush`));
  await desktop.write("/etc/systemd/journald.conf.d/test.conf", `[Journal]\nStorage=${storage}\n`);
  await desktop.root(`${restart}; journalctl --sync; rm -rf ${oldFiles}`);
  expect(await desktop.spawn([AGENT, "history"]).result()).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(words),
  });
});

test("history says that there is no journal where journalctl is not installed", async () => {
  await desktop.change("mv /usr/bin/journalctl /opt/", "mv /opt/journalctl /usr/bin/");
  expect(await desktop.spawn([AGENT, "history", "--json"]).result()).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("no journal, because journalctl is not installed"),
  });
});
