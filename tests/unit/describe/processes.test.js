import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { processName, readProcess } from "../../../src/describe/requester/processes.ts";

test.each([
  ["foot", ["/usr/bin/foot"], "foot"],
  ["gnome-text-edit", ["/usr/bin/gnome-text-editor"], "gnome-text-editor"],
  ["a-long-script-n", ["/bin/sh", "./a-long-script-name"], "a-long-script-name"],
  ["node-MainThread", ["/usr/bin/node", "tool.js"], "node"],
  ["MainThread", ["node"], "node"],
  ["MainThread", [], "MainThread"],
])("%s with the command line %j is named %s", (comm, command, name) => {
  expect(processName(comm, command)).toBe(name);
});

test("a running Node is named after its program, and not after its thread", async () => {
  const child = spawn(process.execPath, ["-e", "console.log(); process.stdin.resume()"]);
  onTestFinished(() => child.kill());
  await once(child.stdout, "data");
  expect(readProcess(child.pid).name).toBe(basename(process.execPath));
});
