import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { AppMemory, traitsOf } from "../../../src/describe/requester/app-memory.ts";

const APP = { id: "a", name: "A", icon: "" };

async function traitsOfRunning(program, args, cwd = "/") {
  const child = spawn(program, args, { argv0: "cat", cwd });
  onTestFinished(() => child.kill());
  // Its echo shows that the program is running.
  child.stdin.write("\n");
  await once(child.stdout, "data");
  return traitsOf(child.pid);
}

test("a second run has the same traits, and another file of that name, command or folder has not", async () => {
  const folder = mkdtempSync(join(tmpdir(), "app-memory-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  copyFileSync("/bin/cat", join(folder, "cat"));
  const first = await traitsOfRunning("/bin/cat", []);
  expect(await traitsOfRunning("/bin/cat", [])).toBe(first);
  expect(await traitsOfRunning(join(folder, "cat"), [])).not.toBe(first);
  expect(await traitsOfRunning("/bin/cat", ["-"])).not.toBe(first);
  expect(await traitsOfRunning("/bin/cat", [], folder)).not.toBe(first);
});

test("an app that is no longer found is forgotten", () => {
  const memory = new AppMemory();
  memory.learn("x", APP);
  expect([memory.recall("x"), memory.recall("y")]).toEqual([APP, null]);
  memory.learn("x", null);
  expect(memory.recall("x")).toBe(null);
});

test("the memory stays small", () => {
  const memory = new AppMemory();
  const long = "x".repeat(20_000);
  for (let count = 0; count < 17; count++) memory.learn(String(count), APP);
  memory.learn(long, APP);
  expect(["0", "1", "16", long].map((traits) => memory.recall(traits))).toEqual([null, APP, APP, null]);
});
