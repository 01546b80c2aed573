import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Orphans } from "../../../src/desktop/dialog/orphans.ts";
import { scratch } from "../scratch.js";

const DEAD_AGENT = 1;

/** A process that stands in for a dialog, and the record that its agent has left. */
async function recorded(activity, { agent = DEAD_AGENT, bundled = "1" } = {}) {
  const folder = scratch();
  const socket = `${folder}/socket`;
  const env = { ...process.env, QUICKSHELL_POLKIT_BUNDLED: bundled, QUICKSHELL_POLKIT_SOCKET: socket };
  const child = spawn("sleep", ["600"], { env, detached: true });
  onTestFinished(() => child.kill());
  await once(child, "spawn");
  writeFileSync(`${folder}/.socket.dialog-${child.pid}`, `${agent} ${activity}`);
  const endedBy = once(child, "exit").then(([, signal]) => signal);
  return { child, endedBy, folder, orphans: new Orphans(socket) };
}

test("an earlier agent's idle dialog is killed at once", async () => {
  const { endedBy, folder } = await recorded("idle");
  expect([await endedBy, readdirSync(folder)]).toEqual(["SIGKILL", []]);
});

test("a busy one is waited for", async () => {
  const { child, endedBy, orphans, folder } = await recorded("busy");
  child.kill("SIGTERM");
  await orphans.gone;
  expect([await endedBy, readdirSync(folder)]).toEqual(["SIGTERM", []]);
});

test("a busy one that does not exit is killed after 15 s", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => vi.useRealTimers());
  const { endedBy } = await recorded("busy");
  vi.advanceTimersByTime(15_000);
  expect(await endedBy).toBe("SIGKILL");
});

test.each([
  ["the dialog of an agent that still runs", { agent: process.pid }],
  ["another program that has been given the pid", { bundled: "" }],
])("%s is spared", async (_, options) => {
  const { child, endedBy, orphans } = await recorded("idle", options);
  await orphans.gone;
  child.kill("SIGTERM");
  expect(await endedBy).toBe("SIGTERM");
});
