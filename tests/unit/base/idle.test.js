import { readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { garbageCollector } from "../../../src/base/memory/garbage.ts";

let gc;
beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("gc", (gc = vi.fn()));
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("a burst of work is followed by one collection, and then by no timer", () => {
  const worked = garbageCollector(() => false);
  for (let count = 0; count < 10; count++) {
    worked();
    vi.advanceTimersByTime(1000);
  }
  expect(gc).not.toHaveBeenCalled();
  vi.advanceTimersByTime(9000);
  expect([gc.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
});

test("no collection interrupts an open request", () => {
  garbageCollector(() => true)();
  vi.runAllTimers();
  expect(gc).not.toHaveBeenCalled();
});

const bundle = readFileSync(new URL("../../../dist/run.cjs", import.meta.url), "utf8");

test("the daemon's source is ASCII, which V8 keeps at one byte a character", () => {
  expect(Buffer.byteLength(bundle)).toBe(bundle.length);
});

test("the daemon has no WebAssembly, for which V8 would keep waking it", () => {
  expect(bundle.includes("WebAssembly")).toBe(false);
});
