import { spawnSync } from "node:child_process";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { explainPkexecFailure } from "../../../src/commands/sudo/failures.ts";
import { parseSudoOptions } from "../../../src/commands/sudo/options.ts";
import { pkexecEnvironment, planCall } from "../../../src/commands/sudo/plan.ts";
import { decodeWords, spawnable } from "../../../src/commands/sudo/raw-bytes.ts";

const parse = (line) => parseSudoOptions(line.split(" ").filter(Boolean));

describe("options", () => {
  const plain = { user: "root", reason: undefined, shell: undefined, variables: [], command: ["id"] };

  test.each([
    ["id", {}],
    ["-Hu bob id", { user: "bob" }],
    ["-kHubob id", { user: "bob" }],
    ["--user=bob --set-home --reset-timestamp id", { user: "bob" }],
    ["--us bob id", { user: "bob" }],
    ["-A -p -n --askpass --prompt=x id", {}],
    ["--reason -n id", { reason: "-n" }],
    ["--reason=a=b id", { reason: "a=b" }],
    ["A=1 -u bob B= id", { user: "bob", variables: ["A=1", "B="] }],
    ["-- A=1", { command: ["A=1"] }],
    ["/opt/a=b", { command: ["/opt/a=b"] }],
    ["df -h -n -S -E --reason A=1 --", { command: ["df", "-h", "-n", "-S", "-E", "--reason", "A=1", "--"] }],
    ["-s id", { shell: "caller" }],
    ["--login", { shell: "login", command: [] }],
    ["-ks", { shell: "caller", command: [] }],
  ])("%s", (line, expected) => expect(parse(line)).toEqual({ ...plain, ...expected }));

  test.each(["-v", "--validate", "-K", "--remove-timestamp", "-k", "-kv", "-Av", "-nk"])(
    "%s succeeds with nothing to run",
    (line) => expect(parse(line)).toBeUndefined(),
  );

  test.each(["-n id", "-nv", "-v --non-interactive", "-H -S -n -u root id", "-Snv", "-ni"])(
    "%s needs a password, in sudo's words",
    (line) => expect(() => parse(line)).toThrow(/^a password is required$/),
  );

  test.each([
    ["-S id", /Leave out -S/],
    ["--stdin -v", /Leave out -S/],
    ["-kS", /Leave out -S/],
    ["-HE id", /NAME=value/],
    ["--preserve-env id", /NAME=value/],
    ["--preserve-env=TOKEN id", /NAME=value/],
    ["-b id", /^-b is not supported.*Use: sudo/],
    ["-h host id", /^-h is not supported/],
    ["--chdir=/ id", /^--chdir is not supported/],
    ["--pre id", /^--pre is not supported/],
    ["--constructor id", /not supported/],
    ["--shell=zsh", /takes no value/],
    ["-u", /needs a value/],
    ["-u a -u b id", /only once/],
    ["-si", /not both/],
    ["-v id", /take no command/],
    ["", /no command/],
    ["A=1", /no command/],
  ])("'%s' is refused", (line, cause) => expect(() => parse(line)).toThrow(cause));
});

describe("the plan", () => {
  const FILES = {
    "/usr/local/bin/tool": "program",
    "/usr/bin/tool": "program",
    "/usr/bin/data": "file",
    "/opt/a=b": "program",
    "/bin/bash": "program",
    "/bin/zsh": "program",
    "/root": "folder",
    "/root/tool": "hidden",
  };
  const root = { name: "root", uid: 0, gid: 0, home: "/root", shell: "/bin/bash" };
  const surroundings = (changes) => ({
    caller: { name: "demo", uid: 1001, gid: 1001, home: "/home/demo", shell: "/bin/zsh" },
    target: root,
    environment: {},
    enterableFolder: "/srv",
    examine: (path) => FILES[path] ?? "missing",
    ...changes,
  });
  const plan = (line, changes) => planCall(parse(line), surroundings(changes));

  test.each([
    ["tool -x", { user: "root", folder: "/srv", command: ["tool", "-x"] }],
    ["PATH=/x tool", { variables: ["PATH=/x"], command: ["/usr/local/bin/tool"] }],
    ["/root/tool", { command: ["/root/tool"] }],
    ["/opt/a=b id", { command: ["nice", "-n", "0", "--", "/opt/a=b", "id"] }],
    ["-s ls $HOME/a.b *;é", { command: ["/bin/zsh", "-c", "ls $HOME/a.b \\*\\;é"] }],
    ["-i", { folder: "/root", command: ["/bin/bash", "-l"] }],
  ])("of %s", (line, expected) => expect(plan(line)).toMatchObject(expected));

  test("of -i stays in the folder when the user has no home", () => {
    expect(plan("-i", { target: { ...root, home: "/nonexistent" } }).folder).toBe("/srv");
  });

  test.each(["nothing", "data", "/root", "./tool"])("finds no program %s", (program) => {
    expect(() => plan(program)).toThrow(`${program}: command not found`);
  });

  test("takes the reason from the option before the variable", () => {
    const environment = { QUICKSHELL_POLKIT_REASON: "variable" };
    expect(plan("tool", { environment }).reason).toBe("variable");
    expect(plan("--reason option tool", { environment }).reason).toBe("option");
  });

  test("gives pkexec no variable that it would refuse the call over", () => {
    const environment = { LANG: "de_DE", LC_ALL: "../x", TERM: "a/b", SHELL: "/opt/odd", TOKEN: "secret" };
    const passed = (shells) => pkexecEnvironment(surroundings({ environment }), shells);
    expect(passed(["/bin/bash"])).toEqual({ LANG: "de_DE", TERM: "unknown", SHELL: "/bin/bash" });
    expect(passed([])).not.toHaveProperty("SHELL");
  });
});

test("a complaint of pkexec's that has no line of ours is passed on, as one line", () => {
  expect(explainPkexecFailure(127, "pkexec must be\nsetuid root\n")).toMatch(
    /^pkexec failed \(pkexec must be setuid root\)\. Do not retry/,
  );
});

test("arguments of any bytes reach a program unchanged", async () => {
  const byte = fc.oneof(fc.integer({ min: 1, max: 255 }), fc.constantFrom(...Buffer.from("'\"\\$`\n%")));
  await fc.assert(
    fc.property(fc.array(fc.array(byte), { minLength: 1 }), (words) => {
      const cmdline = Buffer.from(words.flatMap((bytes) => [...bytes, 0]));
      const [program, ...args] = spawnable(["printf", "%s\\0", ...decodeWords(cmdline)]);
      expect(spawnSync(program, args).stdout).toEqual(cmdline);
    }),
  );
});
