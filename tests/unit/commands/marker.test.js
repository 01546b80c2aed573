import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { inSessionPid, stopInSession } from "../../../src/commands/start/marker.ts";
import { scratch } from "../scratch.js";

afterEach(() => vi.unstubAllEnvs());

/** A process with these arguments, and the marker of an agent that had its pid. */
async function marked(...args) {
  const runtime = scratch();
  vi.stubEnv("XDG_RUNTIME_DIR", runtime);
  const child = spawn(process.execPath, ["-e", "setInterval(() => {}, 1e6)", ...args]);
  onTestFinished(() => child.kill());
  await once(child, "spawn");
  mkdirSync(`${runtime}/quickshell-polkit`);
  const marker = `${runtime}/quickshell-polkit/in-session`;
  symlinkSync(`/proc/${child.pid}`, marker);
  return { child, marker };
}

test("the agent that start runs is found and stopped", async () => {
  const { child } = await marked("/usr/bin/quickshell-polkit-agent", "start");
  const exit = once(child, "exit");
  expect(inSessionPid()).toBe(child.pid);
  await stopInSession();
  expect(await exit).toEqual([null, "SIGTERM"]);
});

test("a program that has the pid of a killed agent is spared, and no longer keeps the service from starting", async () => {
  const { child, marker } = await marked("notes.txt");
  const exit = once(child, "exit");
  await stopInSession();
  expect([inSessionPid(), existsSync(marker)]).toEqual([undefined, false]);
  child.kill("SIGKILL");
  expect(await exit).toEqual([null, "SIGKILL"]);
});
