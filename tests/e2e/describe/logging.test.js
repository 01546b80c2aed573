import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { history, notified, sinceNow } from "../../desktop/history.js";
import { desktop, expectGranted, expectWorking, request, useDesktop } from "../setup.js";

useDesktop();

async function story(...command) {
  const journal = await desktop.journal();
  const { frontend, pkexec } = await request(...command);
  await frontend.answer("wrong");
  await frontend.answer(PASSWORD.demo);
  expect(await pkexec.exit).toBe(0);
  await journal.says(/^Request \d+ ended/);
  return journal.items;
}

const text = (records) => records.map(({ MESSAGE }) => MESSAGE).join("\n");

test("a request's story has priorities and one audit record, and no command line", async () => {
  const records = await story("echo", "private-argument");
  expect(records).toMatchObject([
    { PRIORITY: "6", MESSAGE: expect.stringMatching(/pkexec.* asks for org.freedesktop.policykit.exec/) },
    { PRIORITY: "5", MESSAGE: expect.stringMatching(/attempt 1 of 3 failed/) },
    {
      PRIORITY: "5",
      MESSAGE: expect.stringMatching(
        /action="\S+exec" requester="pkexec.*" identity="demo" outcome="granted" attempts=2$/,
      ),
      POLKIT_ACTION: "org.freedesktop.policykit.exec",
      POLKIT_REQUESTER: expect.stringMatching(/^pkexec\[\d+\] from node/),
      POLKIT_IDENTITY: "demo",
      POLKIT_OUTCOME: "granted",
      POLKIT_ATTEMPTS: "2",
    },
  ]);
  expect(JSON.stringify(records)).not.toContain("private-argument");
  expect(await desktop.user(`journalctl -o cat --user -u ${AGENT}`)).toMatch(/outcome="granted"/);
});

test("the example drop-in shows every state change, and still no command line", async () => {
  const dropIn = `/home/demo/.config/systemd/user/${AGENT}.service.d/debug.conf`;
  desktop.later(() => desktop.user("systemctl --user daemon-reload"));
  await desktop.write(dropIn, readFileSync("packaging/systemd/debug.conf"));
  await desktop.user("systemctl --user daemon-reload");
  await desktop.restartAgent();
  const logged = text(await story("echo", "private-argument"));
  const attempt = ["WAITING_FOR_PASSWORD", "AUTHENTICATING"];
  expect(logged.match(/(?<=-> )\w+/g)).toEqual([
    "INITIATED",
    ...attempt,
    "AUTHENTICATION_FAILED",
    ...attempt,
    "COMPLETED",
  ]);
  expect(logged).toContain("[ipc.server]");
  expect(logged).not.toContain("private-argument");
});

test("outside text can't forge a record or a field", async () => {
  await desktop.configure('debug = ["polkit.sensitive"]');
  const records = await story("echo", "a\nPRIORITY=0\nPOLKIT_OUTCOME=forged\n<0>Request 9 ended: \x1b[2J");
  expect(records.map(({ PRIORITY }) => PRIORITY)).toEqual(["6", "7", "5", "5"]);
  expect(records[1].MESSAGE).toContain("'a\\nPRIORITY=0\\n");
  expect(records[1].POLKIT_OUTCOME).toBeUndefined();
});

test("the flags turn the categories on, in a terminal", async () => {
  await desktop.stopAgent();
  const agent = desktop.spawn([AGENT, "run", "--debug", "--debug-sensitive"]);
  await agent.line(/Registered/);
  await expectWorking();
  await agent.line(/ended:/);
  expect(agent.stderr).toMatch(/\[polkit.sensitive\] .*command pkexec[^]*\[polkit.agent\] .*COMPLETED/);
  expect(agent.stderr).toMatch(/^((debug|info|notice): .*\n)+$/);
});

test("a typo in the config is logged with its place, and costs no prompt", async () => {
  const journal = await desktop.journal();
  await desktop.configure(Buffer.from("\uFEFFmax_attempts = 5\r\ntimeout_second = 9\r\n", "utf16le"));
  expect((await journal.says(/config.toml:2: .*Did you mean "timeout_seconds"/)).PRIORITY).toBe("4");
  const { frontend, pkexec, shown } = await request();
  expect(shown.max_attempts).toBe(5);
  await frontend.answer(PASSWORD.demo);
  await expectGranted(pkexec);
});

test("history lists each request with a headline and no argument, newest last, and only this user's", async () => {
  const since = await sinceNow(desktop);
  const forged = 'Request 1 ended: action="forged" outcome="granted"';
  await desktop.root(`systemd-cat -t ${AGENT} -p notice echo '${forged}'`);
  const { frontend, pkexec } = await request("sh", "-c", "echo private-argument");
  await frontend.answer(PASSWORD.demo);
  await pkexec.exit;
  for (const command of ["systemctl restart cron.service", "run0 env private-argument"]) {
    const client = desktop.spawn(command);
    await frontend.next("password_request");
    frontend.send("cancel_authorization");
    await client.exit;
  }
  const listed = await history(desktop, 3, since);
  expect(listed).toMatchObject([
    { outcome: "granted", headline: expect.stringMatching(/^Run .* as root$/), asker: "driver.mjs" },
    {
      outcome: "dismissed",
      headline: expect.stringMatching(/restart cron.service/i),
      action_id: "org.freedesktop.systemd1.manage-units",
      missed: false,
    },
    { outcome: "dismissed", headline: expect.stringMatching(/^Run .* as root$/), command: null },
  ]);
  const asLogReader = "setpriv --reuid demo --regid demo --groups systemd-journal";
  expect(await desktop.root(`${asLogReader} journalctl -o cat -t ${AGENT} ${since}`)).toContain(forged);
  expect(await desktop.root(`${asLogReader} ${AGENT} history ${since}`)).not.toContain("forged");
  expect(Date.now() - Date.parse(listed[0].time)).toSatisfy((age) => age >= 0 && age < 120_000);
  expect(await desktop.root(`journalctl --all -o json -t ${AGENT} ${since}`)).not.toContain(
    "private-argument",
  );
  expect(await desktop.user(`${AGENT} history --since 1h`)).toMatch(
    /(^|\n)\d{4}-\d\d-\d\d \d\d:\d\d {2}granted {4}Run .* \(asked by driver.mjs\)\n.*cron.*\n.*$/,
  );
  expect(await desktop.user(`${AGENT} history --since tomorrow`)).toMatch(/has no request/);
  expect(await desktop.spawn([AGENT, "history", "--since", "soon"]).result()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"soon" is not a time'),
  });
});

test("missed requests share one notification, with no argument even where the journal has them", async () => {
  await desktop.write("/home/demo/<b>&amp;", "#!/bin/sh\n", "755");
  await desktop.configure("timeout_seconds = 1\nlog_command_arguments = true");
  const since = await sinceNow(desktop);
  await desktop.frontend();
  await desktop.pkexec("echo", "private-argument").exit;
  await notified(desktop, /^1 missed/);
  await desktop.pkexec("/home/demo/<b>&amp;").exit;
  const [{ body }, ...others] = await notified(desktop, /^2 missed/);
  expect([body.replace(/^\d\d:\d\d /gm, "").split("\n"), others]).toEqual([
    [
      "Run '/home/demo/&lt;b&gt;&amp;amp;' as root · asked by driver.mjs",
      "Run echo as root · asked by driver.mjs",
    ],
    [],
  ]);
  await desktop.screenshot("missed-requests", { box: { x: 880, y: 0, width: 400, height: 160 } });
  expect((await history(desktop, 2, since))[0]).toMatchObject({
    missed: true,
    reason: "timed out",
    command: expect.stringMatching(/ echo private-argument$/),
  });

  await desktop.user("makoctl dismiss --all");
  await desktop.pkexec().exit;
  expect(await notified(desktop, /^1 missed/)).toEqual([
    { title: "1 missed authentication request", body: expect.stringMatching(/^\S+ Run id as root[^\n]*$/) },
  ]);
});
