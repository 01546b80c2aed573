import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ensureFrontend } from "../../src/bundled/fallback.ts";
import { Rig } from "./rig.js";

let rig, dialogs, problems;

beforeEach(() => {
  vi.useFakeTimers();
  [rig, dialogs, problems] = [new Rig(), [], []];
  ensureFrontend(rig.queue, {
    waitMs: 5000,
    report: (problem) => problems.push(problem),
    launch: (ended) => dialogs[dialogs.push({ ended, stop: vi.fn() }) - 1],
  });
});
afterEach(() => vi.useRealTimers());

test("a dialog that keeps crashing is started three times, and the request then denied", () => {
  const { replies } = rig.add();
  for (let at = 0; at < dialogs.length; at++) {
    rig.queue.setFrontends(1);
    rig.queue.setFrontends(0);
    dialogs[at].ended("it crashed");
  }
  vi.advanceTimersByTime(5000);
  expect([dialogs.length, replies, problems.length]).toEqual([3, ["denied"], 1]);
});

test("a dialog that hangs at its start is stopped, and the request denied", () => {
  const { replies } = rig.add();
  vi.advanceTimersByTime(10_000);
  expect([dialogs.length, replies, vi.getTimerCount()]).toEqual([1, ["denied"], 0]);
  expect(dialogs[0].stop).toHaveBeenCalledOnce();
  expect(problems[0]).toMatch(/did not come up in time/);
});

test("the next request gets a fresh try", () => {
  rig.add();
  dialogs[0].ended("no display");
  vi.advanceTimersByTime(5000);
  rig.add();
  expect(dialogs).toHaveLength(2);
});

test("a locked session starts no dialog and denies nothing", () => {
  rig.queue.setLocked(true);
  const { replies } = rig.add();
  vi.advanceTimersByTime(60_000);
  expect([dialogs, replies]).toEqual([[], []]);
  rig.queue.setLocked(false);
  expect(dialogs).toHaveLength(1);
});
