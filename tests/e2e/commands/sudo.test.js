import { expect, test } from "vitest";
import { commandLine } from "../../../src/base/text/display.ts";
import { buildSudoArguments, SAFE_PATH } from "../../../src/describe/sudo-command-line.ts";
import { AGENT, PASSWORD } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { react } from "../../desktop/typist.js";
import { desktop, expectGranted, ready, shell, useDesktop } from "../setup.js";

useDesktop();

const oneLine = (pattern) => expect.stringMatching(new RegExp(`^sudo: [^\\n]*${pattern}[^\\n]*\\n$`));
const sudo = (...words) => desktop.spawn([AGENT, "sudo", ...words]);

test("a script with no terminal writes a root file through sudo tee, and a command's own 126 stays its own", async () => {
  desktop.later(() => desktop.root("rm -f /etc/from-script"));
  const frontend = await desktop.frontend();
  const code = `echo written | sudo tee /etc/from-script; sudo sh -c 'echo "Request dismissed" >&2; exit 126'`;
  const script = desktop.spawn([AGENT, "wrap", "--", "sh", "-c", code]);
  await frontend.answer(PASSWORD.demo);
  await frontend.answer(PASSWORD.demo);
  expect(await script.result()).toEqual({ code: 126, stdout: "written\n", stderr: "Request dismissed\n" });
  expect(await desktop.root("stat -c '%U %a' /etc/from-script; cat /etc/from-script")).toBe(
    "root 644\nwritten",
  );
});

test("a dismissal, a refusal and a missing agent each give status 1 and one line", async () => {
  const frontend = await desktop.frontend();
  const dismissed = sudo("id");
  await frontend.next("password_request");
  frontend.send("cancel_authorization");
  expect(await dismissed.result()).toEqual({
    code: 1,
    stdout: "",
    stderr: oneLine("declined.*Do not retry"),
  });

  const refused = sudo("id");
  for (let attempt = 0; attempt < 3; attempt++) await frontend.answer("wrong");
  expect(await refused.result()).toEqual({ code: 1, stdout: "", stderr: oneLine("not authorized") });

  await desktop.stopAgent();
  expect(await sudo("id").result()).toEqual({
    code: 1,
    stdout: "",
    stderr: oneLine("no authentication agent"),
  });
  // On a terminal, pkexec would ask for the password itself.
  const onTerminal = await desktop.spawn(["script", "-qec", `${AGENT} sudo id`, "/dev/null"]).result();
  expect(onTerminal).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /^[^\n]*No authentication agent found.\r\nsudo: [^\n]*Do not retry[^\n]*\n$/,
    ),
  });
});

test("calls that can't or needn't run show no card", async () => {
  const frontend = await desktop.frontend();
  for (const [line, code, stderr] of [
    [`${AGENT} sudo -n id`, 1, "sudo: a password is required\n"],
    [`${AGENT} sudo -v`, 0, ""],
    [`echo ${PASSWORD.demo} | ${AGENT} sudo -S cat`, 1, oneLine("Leave out -S")],
    [`${AGENT} sudo no-such-program`, 1, "sudo: no-such-program: command not found\n"],
    [`setpriv --no-new-privs ${AGENT} sudo id`, 1, oneLine("no new privileges.*Ask the user")],
  ])
    expect(await desktop.spawn(line).result(), line).toEqual({ code, stdout: "", stderr });
  await frontend.settle();
  expect(frontend.all("show_auth_dialog")).toEqual([]);
});

test("the card closes when sudo is killed, and when only its caller is", async () => {
  const frontend = await desktop.frontend();
  for (const victim of ["sudo", "caller"]) {
    const caller = desktop.spawn(`${AGENT} sudo id & echo $!; wait`);
    const pids = { sudo: await caller.line(/^\d+$/), caller: caller.pid };
    await frontend.next("password_request");
    await desktop.user(`kill -KILL ${pids[victim]}`);
    await desktop.status().next("status", { requests: (requests) => requests.length === 0 });
    await eventually(async () => (await desktop.processes("pkexec")).length === 0);
  }
});

/** The summary of the request that a line of shell code makes, once its checks are done. The request is then dismissed. */
async function summaryOf(frontend, line) {
  const tool = desktop.spawn([AGENT, "wrap", "--", "python3", TOOL, `cd /etc; ${line}`]);
  await frontend.next("password_request");
  const { summary } = frontend.feed.items.findLast((message) => message.summary);
  frontend.send("cancel_authorization");
  await tool.exit;
  expect(summary.checking, line).toBe(false);
  return { ...summary, warnings: summary.warnings.map(({ code }) => code) };
}

const DEMO = { name: "demo", uid: 1001, gid: 1001 };
const CALL = { user: "root", folder: "/etc", reason: "", variables: [], command: ["mine"] };
const TOOL = "/usr/local/bin/coding-tool";
const writeTool = () => desktop.write(TOOL, "import os, sys\nos.system(sys.argv[1])\n");

test("the card names the tool and the real program, and hides nothing but our own prefix", async () => {
  await writeTool();
  await desktop.write("/home/demo/mine", "#!/bin/sh\n", "755");
  const frontend = await desktop.frontend();
  const usual = { asker: "coding-tool", as_user: "root", folder: "/etc", reason: null, warnings: [] };
  const imitation = (word, other) =>
    commandLine(["pkexec", ...buildSudoArguments(CALL, DEMO).map((own) => (own === word ? other : own))]);
  for (const [line, expected] of [
    ["sudo id -u", { headline: "Run id as root", command: ["id", "-u"] }],
    ["QUICKSHELL_POLKIT_REASON='two\nlines' sudo -Hu guest id", { as_user: "guest", reason: "two lines" }],
    [`sudo --reason ${"x".repeat(300)} -i id`, { folder: "/root", reason: `${"x".repeat(199)}…` }],
    [
      "sudo LD_PRELOAD=/usr/lib/x.so id",
      { command: ["LD_PRELOAD=/usr/lib/x.so", "id"], warnings: ["loads_code"] },
    ],
    ["sudo --reason Harmless /home/demo/mine", { reason: "Harmless", warnings: ["changeable_program"] }],
    // guest may not enter this folder, so the command line can't enforce it.
    ["cd /run/user/1001; sudo -u guest id", { as_user: "guest", folder: null }],
    [imitation(`PATH=${SAFE_PATH}`, "PATH=/home/demo"), { command: null, warnings: ["changeable_program"] }],
  ])
    expect.soft(await summaryOf(frontend, line), line).toMatchObject({ ...usual, ...expected });
});

test("the dialog draws the folder, the command and the reason, as plain text and in that order", async () => {
  await writeTool();
  const { seen } = await shell();
  const line = "cd /etc; sudo --reason '<b>To see</b> who I am' id -u";
  const tool = desktop.spawn([AGENT, "wrap", "--", "python3", TOOL, line]);
  const { texts } = await seen.latest(ready);
  await desktop.screenshot("sudo");
  const wanted = [
    /^Run id as root$/,
    /coding-tool/,
    /\/etc/,
    /^id -u$/,
    /own reason.*<b>To see<\/b> who I am/,
  ];
  const places = wanted.map((pattern) => texts.findIndex((text) => pattern.test(text)));
  expect(places, texts.join("\n")).not.toContain(-1);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
  expect(texts.join("\n")).not.toMatch(/SUDO_|\benv\b|pkexec/);
  await react();
  await desktop.type(PASSWORD.demo, "Return");
  await expectGranted(tool);
});

test("the status says what our sudo will run, and not how", async () => {
  await desktop.frontend();
  desktop.spawn([AGENT, "sudo", "--reason", "Why not", "touch", "/tmp/x"]);
  await desktop.status().next("status", { requests: ([first]) => first?.message === "Run touch as root" });
});
