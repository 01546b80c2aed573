import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULTS } from "../../../src/base/config/config.ts";
import { COMMANDS, PROGRAM, SCENARIOS } from "../../../src/commands/cli/commands.ts";
import { PLAYS } from "../../../src/commands/preview/scenarios.ts";
import { scratch } from "../scratch.js";

function run(args, env) {
  const home = scratch();
  // Nothing here may reach the agent or the bus of whoever runs the tests.
  const apart = {
    PATH: process.env.PATH,
    HOME: home,
    XDG_RUNTIME_DIR: home,
    DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${home}/bus`,
  };
  return spawnSync(`dist/${PROGRAM}.cjs`, args, { encoding: "utf8", env: { ...apart, ...env } });
}

test("--version is the package's", () => {
  expect(run(["--version"]).stdout).toBe(`${PROGRAM} ${JSON.parse(readFileSync("package.json")).version}\n`);
});

test.each(Object.keys(COMMANDS))("%s is listed, and has its own --help", (name) => {
  expect(run(["--help"]).stdout).toMatch(new RegExp(`^  ${name} `, "m"));
  expect(run([name, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Usage: ${PROGRAM} ${name}`),
  });
});

test.each([
  ["docter", /Did you mean "doctor"/],
  ["status --jsno", /Did you mean "--json"/],
  ["listen --format waybr", /Did you mean "waybar"/],
  ["listen --format", /must be one of json, swaybar, waybar/],
  ["history --since", /--since needs a value/],
  ["cancel --all=1", /takes no value/],
  ["status now", /one argument too many/],
  ["constructor", /not a command/],
])("'%s' exits 2 and says why", (line, cause) => {
  expect(run(line.split(" "))).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
});

test.each(["status", "listen", "cancel", "revoke"])("%s says so when the agent is not running", (name) => {
  expect(run([name])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/not running.*Start it/),
  });
});

test("history's help says what it can't list", () => {
  expect(run(["history", "--help"]).stdout).toMatch(/rule or by a kept authorization never reaches an agent/);
});

test("prompt refuses to read a password from a pipe", () => {
  expect(run(["prompt"])).toMatchObject({ status: 1, stderr: expect.stringMatching(/needs a terminal/) });
});

test.each([
  ["no XDG_RUNTIME_DIR", { XDG_RUNTIME_DIR: "" }, /XDG_RUNTIME_DIR is not set/],
  ["no system bus", {}, /system bus is out of reach/],
])("run with %s exits 1 and says why", (_, env, cause) => {
  expect(run(["run"], env)).toMatchObject({ status: 1, stderr: expect.stringMatching(cause) });
});

test("-h after sudo's command is that command's", () => {
  expect(run(["sudo", "-n", "df", "-h"])).toMatchObject({ status: 1, stdout: "" });
});

test.each(Object.keys(DEFAULTS))("the man page has the setting %s, and says what it does", (name) => {
  const entry = new RegExp(String.raw`^\.B (${name} = .+|\[${name}\])\n(\.TQ\n\.B .*\n)*[^.\n]`, "m");
  expect(readFileSync(`dist/${PROGRAM}.1`, "utf8")).toMatch(entry);
});

test("preview offers every scenario there is", () => {
  expect(SCENARIOS).toEqual(Object.keys(PLAYS));
});
