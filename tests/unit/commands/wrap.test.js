import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { PROGRAM } from "../../../src/commands/cli/commands.ts";
import { home } from "./home.js";

/** Each way in which the command gets installed. It returns the words that start it. */
const LAUNCHERS = {
  "the bundle, which npm links to": () => [`${process.cwd()}/dist/${PROGRAM}.cjs`],
  "the bundle where /bin/sh is bash, as on Arch and Fedora": ({ folder }) => {
    symlinkSync("/bin/bash", `${folder}/sh`);
    return [`${folder}/sh`, `${process.cwd()}/dist/${PROGRAM}.cjs`];
  },
  "with-node.sh": () => [
    "/bin/sh",
    "dist/with-node.sh",
    process.execPath,
    `${process.cwd()}/dist/${PROGRAM}.cjs`,
  ],
  "the command in ~/.local/bin": ({ run, folder }) => {
    run("install");
    return [`${folder}/.local/bin/${PROGRAM}`];
  },
  "the bundle as the Nix package edits it": ({ download }) => {
    const [, before, after] = /--replace-fail '(.*)' '(.*)'/.exec(readFileSync("nix/package.nix", "utf8"));
    const filled = after.replace("${path}", "/nix/tools").replace("${lib.getExe nodejs}", process.execPath);
    const path = `${download("store")}/dist/${PROGRAM}.cjs`;
    writeFileSync(
      path,
      readFileSync(path, "utf8").replaceAll(before, () => filled),
    );
    return [path];
  },
  "the Makefile's link, as in the packages": ({ folder }) => {
    execFileSync("make", ["-s", "-C", "packaging", "install", `PREFIX=${folder}/prefix`]);
    return [`${folder}/prefix/bin/${PROGRAM}`];
  },
};

/** Sets up what our prelude, a shell or Node would each change, and then becomes its arguments. */
const CALLER = `ulimit -Sn 200; ulimit -Sc 5; umask 027; exec 3</dev/null 9</dev/null
  exec env -i --ignore-signal=HUP,USR1 $'BYTES=\\xff\\n' "$@"`;
const VARIABLES = [
  "NODE_OPTIONS=--no-such-option",
  "NODE_DEBUG=fs",
  "MALLOC_ARENA_MAX=1",
  "BASH_FUNC_greet%%=() { echo hi; }",
  "odd 'name\\=$(odd) 'value'",
  "node=mine",
  "version=mine",
  "IFS=x",
  "EMPTY=",
];

describe.each(Object.keys(LAUNCHERS))("wrap through %s", (name) => {
  function setUp() {
    const user = home();
    const launcher = LAUNCHERS[name](user);
    const variables = [...VARIABLES, `HOME=${user.folder}`, `PATH=${process.env.PATH}`];
    const start = (command) =>
      spawnSync("bash", ["-c", CALLER, "bash", ...variables, ...command], {
        encoding: "latin1",
        input: "in",
      });
    return { user, start, wrapped: (command) => start([...launcher, "wrap", "--", ...command]) };
  }

  test("changes nothing about the tool but the start of its PATH", () => {
    const { user, start, wrapped } = setUp();
    const shim = new RegExp(`(?<=\0PATH=)${user.folder}/.local/state/${PROGRAM}/wrap/\\w+:`);
    expect(wrapped(["env", "-0"]).stdout).toMatch(shim);
    for (const tool of [
      ["env", "-0"],
      ["cat", "/proc/self/limits", "-"],
      ["grep", "-E", "^(Sig(Blk|Ign)|Umask|PPid)", "/proc/self/status"],
      ["ls", "/proc/self/fd"],
      ["printf", "[%s]", "", "a b", "--help", "$HOME"],
      ["sh", "-c", "echo error >&2; exit 42"],
      ["sh", "-c", "kill -TERM $$"],
    ]) {
      const outcome = ({ stdout, stderr, status, signal }) => [
        stdout.replace(shim, ""),
        stderr,
        status,
        signal,
      ];
      expect(outcome(wrapped(tool)), tool.join(" ")).toEqual(outcome(start(tool)));
    }
  });

  test("gives the tool our sudo, whatever its NODE_OPTIONS", () => {
    expect(setUp().wrapped(["sh", "-c", "sudo --reason why -n id"])).toMatchObject({
      status: 1,
      stderr: "sudo: a password is required\n",
    });
  });
});

describe("wrap", () => {
  const wrap = (folder, ...words) =>
    spawnSync(`dist/${PROGRAM}.cjs`, ["wrap", ...words], {
      encoding: "utf8",
      env: { HOME: folder, PATH: process.env.PATH },
    });

  test.each([[[]], [["--"]], [["-x", "true"]]])("with %j says how to call it", (words) => {
    expect(wrap(home().folder, ...words)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/wrap -- /),
    });
  });

  test("needs no dashes, leaves -h to the tool, and ends with 127 where there is no such tool", () => {
    const { folder } = home();
    expect(wrap(folder, "echo", "-h").stdout).toBe("-h\n");
    expect(wrap(folder, "no-such-tool").status).toBe(127);
  });

  test("does not start the tool when it can't give it our sudo", () => {
    expect(wrap(home({ ".local": "" }).folder, "echo", "ran")).toMatchObject({ status: 1, stdout: "" });
  });

  test("leaves nothing behind after uninstall", () => {
    const { folder, run, list } = home();
    run("install");
    wrap(folder, "true");
    run("uninstall");
    expect(list(".local/state")).toEqual([]);
  });
});
