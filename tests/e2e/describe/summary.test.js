import { beforeAll, expect, test } from "vitest";
import { AGENT, PASSWORD, UID } from "../../desktop/desktop.js";
import { takeSeat } from "../../desktop/seat.js";
import { eventually } from "../../desktop/remote.js";
import { desktop, useDesktop } from "../setup.js";

useDesktop();
beforeAll(async () => {
  await takeSeat(desktop);
  await desktop.user("mkdir ~/Downloads && cp /bin/true ~/Downloads/apt");
});

/** The summary once every check is in, and the one that the request was shown with. */
async function summaryOf(command) {
  const frontend = await desktop.frontend();
  const caller = desktop.spawn(command);
  const first = await frontend.next("show_auth_dialog");
  const last = first.summary.checking
    ? await frontend.next("request_updated", { summary: ({ checking }) => !checking })
    : first;
  await desktop.user(`${AGENT} cancel --all`);
  await caller.kill();
  return { ...last.summary, first: first.summary, codes: last.summary.warnings.map(({ code }) => code) };
}

test("pkexec and systemd's tools: what runs, as whom, for how long, and any warning", async () => {
  for (const [command, headline, as_user, kept_seconds, codes] of [
    ["pkexec id", "Run id as root", "root", 0, []],
    ["pkexec --user guest bash", "Run bash as guest", "guest", 0, ["shell"]],
    ["pkexec env LD_PRELOAD=x id", "Run “env LD_PRELOAD=x id” as root", "root", 0, ["loads_code"]],
    ["run0 cat /etc/shadow", "Run cat as root", "root", 300, []],
    ["cd; run0 sh x.sh", "Run “sh x.sh” as root", "root", 300, ["changeable_script"]],
    ["systemd-run --uid=guest id", "Run id as guest", "guest", 300, []],
    ["machinectl shell guest@.host /usr/bin/id", "Run id as guest", "guest", 300, []],
    [
      "run0 -u guest --property=ExecStartPre=+/tmp/x id",
      /ExecStartPre.* with run0$/,
      null,
      300,
      ["changeable_program"],
    ],
    ["LD_PRELOAD=libm.so.6 systemd-run id", /^(Start|Manage).*unit/, null, 300, ["unchecked"]],
    ["timedatectl set-timezone Europe/Oslo", "Set the system timezone", null, 300, []],
    ["systemctl restart cron", "Restart cron.service", null, 300, []],
    ["run0 --setenv=SHELL=/tmp/x", /^Run .*\/tmp\/x” with run0$/, "root", 300, ["changeable_program"]],
    ["pkexec tee /etc/sudoers.d/x", "Run tee as root", "root", 0, ["root_access"]],
  ]) {
    const wanted = {
      headline: typeof headline === "string" ? headline : expect.stringMatching(headline),
      as_user,
      kept_seconds,
    };
    expect(await summaryOf(command), command).toMatchObject({
      ...wanted,
      codes,
      first: wanted,
      own_uid: UID.demo,
    });
  }
});

test("a program that the caller's PATH chooses is named by its path, with a warning", async () => {
  const codes = ["changeable_program"];
  const program = "/home/demo/Downloads/apt";
  expect(await summaryOf("PATH=~/Downloads:$PATH pkexec apt")).toMatchObject({
    headline: `Run ${program} as root`,
    codes,
  });
  expect(await summaryOf("PATH=~/Downloads:$PATH systemd-run apt")).toMatchObject({ program, codes });
  const cut = await summaryOf(`PATH=~/Downloads:$PATH pkexec apt ${"x".repeat(80)}`);
  expect(cut).toMatchObject({ headline: expect.stringContaining(program), codes });
});

test("a script is given as it was written, and is parsed for its warnings", async () => {
  const script = `set -e\ncommand -v bash\necho 'a long line, which polkit cuts out of its message'\n`;
  const plain = { headline: "Run a script as root", script, script_before: ["pkexec", "bash", "-c"] };
  expect(await summaryOf(["pkexec", "bash", "-c", script])).toMatchObject({
    ...plain,
    first: plain,
    codes: [],
  });
  const risky = `${script}PATH=/home/demo/Downloads:$PATH; apt >> /etc/sudoers`;
  expect((await summaryOf(["pkexec", "bash", "-c", risky])).codes).toEqual([
    "root_access",
    "changeable_program",
  ]);
  expect((await summaryOf(["pkexec", "bash", "-c", "$(".repeat(60_000)])).codes).toEqual(["unchecked"]);
});

test("run0's folder and description, and the card of our own sudo", async () => {
  expect(await summaryOf("cd /etc; run0 --description 'To tidy up' rm -r ./x")).toMatchObject({
    folder: "/etc",
    show_folder: true,
    reason: "To tidy up",
  });
  await desktop.write(
    "/home/demo/tool.sh",
    `#!/bin/sh\ncd /etc\n${AGENT} sudo --reason Why A=b id -u\nexit\n`,
    "755",
  );
  expect(await summaryOf("~/tool.sh")).toMatchObject({
    headline: "Run id as root",
    asker: "tool.sh",
    command: ["A=b", "id", "-u"],
    folder: "/etc",
    reason: "Why",
    codes: [],
  });
});

test("a card that follows a grant to the same process says so, and a second pkexec's does not", async () => {
  const frontend = await desktop.frontend();
  const check = "pkcheck -u -a org.example.self -p $$";
  desktop.spawn(`${check}; ${check}; ${check}; pkexec true; pkexec true; exit`);
  const texts = [];
  for (const isAllowed of [true, false, true, true, false]) {
    const { cookie, summary } = await frontend.next("show_auth_dialog");
    texts.push(summary.follows_text);
    if (isAllowed) await frontend.answer(PASSWORD.demo);
    else frontend.send("cancel_authorization", { cookie });
    await frontend.next("authorization_result", { cookie });
  }
  expect(texts).toEqual(["", expect.stringMatching(/last step was allowed/), "", "", ""]);
});

test("a run0_message of the user's own is the headline", async () => {
  await desktop.configure('run0_message = "May %1 run?"');
  expect((await summaryOf("run0 id")).headline).toBe("May id run?");
});

test("the asker is the script above the wrappers, and the audit record has the summary but no arguments", async () => {
  const journal = await desktop.journal();
  await desktop.write(
    "/home/demo/deploy.sh",
    "#!/bin/sh\nenv timeout 60 sh -c 'pkexec env A=private bash; exit'\nexit\n",
    "755",
  );
  expect((await summaryOf("~/deploy.sh")).asker).toBe("deploy.sh");
  expect(await journal.says(/ended/)).toMatchObject({
    POLKIT_HEADLINE: "Run env as root",
    POLKIT_AS_USER: "root",
    POLKIT_ASKER: "deploy.sh",
    POLKIT_WARNINGS: "shell",
  });
  expect(JSON.stringify(journal.items)).not.toContain("private");
});

test("a yes that only a rule keeps is told of too", async () => {
  const rule = 'polkit.addRule(function (a) { if (a.id == "org.example.self") return "auth_self_keep"; });';
  await desktop.write("/etc/polkit-1/rules.d/00-keep.rules", rule);
  await eventually(async () =>
    /retains/.test(await desktop.user("pkcheck -a org.example.self -p $$ 2>&1; true")),
  );
  const frontend = await desktop.frontend();
  desktop.asker("org.example.self");
  await frontend.feed.until((items) => items.some(({ summary }) => summary?.kept_seconds === 300));
});

async function grant(frontend, forget) {
  const app = desktop.asker("org.example.keep");
  const { cookie, summary } = await frontend.next("show_auth_dialog", {
    requester: ({ pid }) => pid === app.pid,
  });
  expect(summary.kept_text).toMatch(
    /^For up to 5 minutes, sh may .*: Install software. This ends with that process.$/,
  );
  frontend.send("forget_authorization", { cookie, forget });
  await frontend.answer(PASSWORD.demo);
  await app.line(/status 0/);
  desktop.later(() => desktop.user("pkcheck --revoke-temp"));
  return app;
}

const keptPids = async () =>
  (await desktop.user("pkcheck --list-temp")).match(/(?<=unix-process:)\d+/g)?.map(Number) ?? [];

test("a yes that is to be forgotten is revoked, and no other", async () => {
  const frontend = await desktop.frontend();
  const remembered = await grant(frontend, false);
  const forgotten = await grant(frontend, true);
  await eventually(async () => !(await keptPids()).includes(forgotten.pid));
  expect(await keptPids()).toEqual([remembered.pid]);
});

test("where polkitd refuses to revoke it, a card and the journal say so", async () => {
  const journal = await desktop.journal();
  const method =
    'send_interface="org.freedesktop.PolicyKit1.Authority" send_member="RevokeTemporaryAuthorizationById"';
  const refusal = `<policy context="mandatory"><deny ${method}/></policy>`;
  desktop.later(() => desktop.root("systemctl reload dbus"));
  await desktop.write("/etc/dbus-1/system.d/no-revoking.conf", `<busconfig>${refusal}</busconfig>`);
  await desktop.root("systemctl reload dbus");
  const frontend = await desktop.frontend();
  await grant(frontend, true);
  await frontend.next("show_auth_dialog", { message: /may still be allowed.*Install software/ });
  await frontend.next("authentication_error", { code: "still_kept", state: "ERROR" });
  await journal.says(/org.example.keep could not be revoked/);
});

/** Dismisses three requests, and returns the fourth. */
async function pestered(frontend) {
  for (let count = 0; count < 3; count++) {
    const { cookie, summary } = await frontend.next("show_auth_dialog");
    expect(summary.can_mute).toBe(false);
    frontend.send("cancel_authorization", { cookie });
  }
  return frontend.next("show_auth_dialog");
}

async function loop(line) {
  await desktop.write(
    "/home/demo/loop.sh",
    `#!/bin/sh\nwhile read -r _; do ${line}; echo "status $?"; done\n`,
    "755",
  );
  return () => desktop.spawn(["/home/demo/loop.sh"]);
}

test("a loop is muted by its process, logged and listed, until unmute", async () => {
  const [frontend, journal, status] = [await desktop.frontend(), await desktop.journal(), desktop.status()];
  const start = await loop("pkexec --disable-internal-agent id");
  const first = start().write("\n".repeat(5));
  frontend.send("mute_asker", { cookie: (await pestered(frontend)).cookie });
  await status.next("status", { mutes: ([mute]) => mute?.pid === first.pid && mute.name === "loop.sh" });
  await journal.says(/^A request ended: .*asker="loop.sh".*reason="muted"/);
  await eventually(() => first.stdout.match(/status 126/g)?.length === 5);
  expect(frontend.all("show_auth_dialog")).toHaveLength(4);
  expect(await desktop.user(`${AGENT} status`)).toMatch(`loop.sh (pid ${first.pid})`);

  start().write("\n");
  const { cookie } = await frontend.next("show_auth_dialog");
  frontend.send("mute_asker", { cookie });
  await frontend.next("error", { error: /no mute is offered/ });
  frontend.send("cancel_authorization", { cookie });

  expect(await desktop.spawn([AGENT, "unmute", "1"]).result()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/not muted/),
  });
  expect(await desktop.user(`${AGENT} unmute`)).toBe("Lifted 1 mute.");
  first.write("\n");
  await frontend.next("show_auth_dialog");
});

test("a mute lasts as long after the agent's clock is set, and expires_at stays an epoch time", async () => {
  const offsetFile = "/home/demo/faketime";
  const library = await desktop.user("ls /usr/lib/*/faketime/libfaketimeMT.so.1");
  const settings = `LD_PRELOAD=${library} FAKETIME_TIMESTAMP_FILE=${offsetFile} FAKETIME_NO_CACHE=1 DONT_FAKE_MONOTONIC=1`;
  desktop.later(async () => {
    await desktop.user("systemctl --user daemon-reload");
    await desktop.restartAgent();
  });
  await desktop.write(offsetFile, "+0\n");
  await desktop.write(
    `/etc/systemd/user/${AGENT}.service.d/faketime.conf`,
    `[Service]\nEnvironment=${settings}\n`,
  );
  await desktop.user("systemctl --user daemon-reload");
  await desktop.restartAgent();

  const frontend = await desktop.frontend();
  (await loop("pkexec --disable-internal-agent id"))().write("\n".repeat(4));
  frontend.send("mute_asker", { cookie: (await pestered(frontend)).cookie });
  await desktop.status().next("status", { mutes: ({ length }) => length === 1 });
  for (const offset of [-7200, 7200]) {
    await desktop.root(`echo ${offset > 0 ? "+" : ""}${offset} > ${offsetFile}`);
    const { mutes } = await desktop.status().next("status");
    const secondsLeft = mutes[0].expires_at - (Date.now() / 1000 + offset);
    expect(secondsLeft).toBeGreaterThan(240);
    expect(secondsLeft).toBeLessThan(302);
  }
});

test("a loop that names another process as the subject is itself the asker", async () => {
  const frontend = await desktop.frontend();
  const other = desktop.spawn("echo started; exec sleep 600");
  await other.line(/started/);
  const caller = (await loop(`pkcheck -u -a org.example.self -p ${other.pid}`))().write("\n".repeat(4));
  frontend.send("mute_asker", { cookie: (await pestered(frontend)).cookie });
  await desktop.status().next("status", { mutes: ([mute]) => mute?.pid === caller.pid });
});

test("no mute is offered for a loop that a terminal or a multiplexer runs", async () => {
  const line = "for n in 1 2 3 4; do pkexec --disable-internal-agent id; done";
  desktop.later(() => desktop.user("tmux kill-server || true"));
  for (const command of [
    ["foot", "bash", "-ic", line],
    ["tmux", "new", "-d", "sleep 600", ";", "run-shell", line],
  ]) {
    const frontend = await desktop.frontend();
    desktop.spawn(command);
    const { summary, cookie } = await pestered(frontend);
    expect(summary).toMatchObject({ asker: expect.stringContaining(command[0]), can_mute: false });
    frontend.send("cancel_authorization", { cookie });
    await frontend.next("authorization_result", { cookie });
  }
});
