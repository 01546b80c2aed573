import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { SystemFaillockTracker } from "../../../src/trusted/pam/faillock-tracker.ts";
import { DEMO, readRules } from "./pam-rig.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function hungUpOn(options, runningHelpers = () => 1) {
  const tracker = new SystemFaillockTracker({ hasSocket: () => true, runningHelpers });
  tracker.hungUp(DEMO, readRules(`required pam_fprintd.so ${options}`, "required pam_unix.so"), false);
  return tracker;
}

test.each([
  ["", 90],
  ["timeout=60", 180],
  ["timeout=10 max-tries=5", 50],
  ["timeout=0 max-tries=0", 3],
  ["timeout= max-tries=1", 30],
])("pam_fprintd with '%s' is waited for through %d s", (options, seconds) => {
  const tracker = hungUpOn(options);
  vi.advanceTimersByTime(seconds * 1000);
  expect(tracker.readerIsKept()).toBe(true);
  vi.advanceTimersByTime(5000);
  expect(tracker.readerIsKept()).toBe(false);
});

test.each(["timeout=-1", "max-tries=-1"])("with %s, it is waited for until its helper ends", (options) => {
  let running = 1;
  const tracker = hungUpOn(options, () => running);
  vi.advanceTimersByTime(86_400_000);
  expect(tracker.readerIsKept()).toBe(true);
  running = 0;
  expect(tracker.readerIsKept()).toBe(false);
});
