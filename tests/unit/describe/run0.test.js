import { expect, test } from "vitest";
import { findLaunch } from "../../../src/describe/requester/find-launch.ts";
import { run0Message } from "../../../src/describe/summary/run0-message.ts";

const ACTION = "org.freedesktop.systemd1.manage-units";
const KEPT = "systemd's";

function headline(args, { actionId = ACTION, truncated = false, oddShell } = {}) {
  const facts = { actionId, message: KEPT, requester: { command: ["run0", ...args], truncated } };
  const locate = (program) => (program === "mine" ? "/home/demo/bin/mine" : program);
  return run0Message(facts, "%1", () => ({ locate, oddShell }));
}

test.each([
  "id -u",
  "-u bob id",
  "-ubob id",
  "--user=bob id",
  "--us bob id",
  "-u root id",
  "-g disk id",
  "-D /etc ls",
  "--chd /etc ls",
  "-iu bob id",
  "-nu bob id",
  "--setenv LD_PRELOAD=/tmp/x.so id",
  "--setenv=PATH id",
  "--shell-prompt-prefix x id",
  "--property=ExecStartPre=rm true",
  "--machine box id",
  "--area work id",
  "--unit ssh id",
  "--slice x --slice-inherit --nice -5 --lightweight no id",
  "--via-shell --empower --same-root-dir id",
  "-u --pty id",
  "id --pty --description x",
  "-- -odd",
  "--future --description rm id",
  "-Z --pty id",
  "--p --pipe id",
])("'run0 %s' is shown whole", (args) => {
  expect(headline(args.split(" "))).toBe(args);
});

test.each([
  ["--description update --background=41 --pty --pipe --no-ask-password id", "id"],
  ["--desc -u bob id", "bob id"],
  ["--description= -u bob --pty-late -- id", "-u bob id"],
  ["- --pty", "-- - --pty"],
  ["--pty", "a shell"],
  ["-u bob", "a shell (-u bob)"],
  ["echo $&", "echo '$&'"],
  ["-u bob mine x", "-u bob /home/demo/bin/mine x"],
  ["--via-shell mine", "--via-shell mine"],
  ["-v", KEPT],
  ["-k --validate", KEPT],
])("'run0 %s' is shown as %s", (args, shown) => {
  expect(headline(args.split(" "))).toBe(shown);
});

test("a SHELL that is no shell is named, where it counts", () => {
  const odd = { oddShell: "/tmp/payload" };
  expect([headline([], odd), headline(["-i"], odd), headline(["id"], odd)]).toEqual([
    "/tmp/payload",
    "a shell (-i)",
    "id",
  ]);
});

test("only the program's arguments are cut, and never within a character", () => {
  for (const padding of ["", "x"]) {
    const shown = headline([
      "--description",
      "d".repeat(300),
      "-u",
      "bob",
      "echo",
      padding + "🔑".repeat(200),
    ]);
    expect(shown).toMatch(/^-u bob echo 'x?(🔑){90,95}…$/u);
  }
});

test.each([
  ["an option", ["--setenv", `A=${"x".repeat(200)}`, "-u", "bob", "id"]],
  ["the program", [`/usr/bin/id${"/../id".repeat(40)}/../rm`]],
  ["what follows an unknown option", ["--future", "x".repeat(200), "-u", "bob", "id"]],
])("where a cut would hide %s, systemd's message stays", (_, args) => {
  expect(headline(args)).toBe(KEPT);
});

test("a command line that was not read whole, and another action, keep their message", () => {
  expect(headline(["--description", "x"], { truncated: true })).toBe(KEPT);
  expect(headline(["id"], { actionId: "org.example.self" })).toBe(KEPT);
});

test.each([
  ["another program", process.pid],
  ["a process that has gone", 2 ** 23],
])("%s that calls itself run0 is not believed", (_, pid) => {
  const requester = { pid, name: "run0", executable: "/usr/bin/systemd-run", command: ["run0", "id"] };
  const settings = { rewrite_run0_message: true, run0_message: "%1" };
  const found = findLaunch({ actionId: ACTION, message: KEPT, requester }, undefined, settings);
  expect(found).toMatchObject({ message: KEPT, launch: { command: undefined, plain: false } });
});
