import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { supervised } from "./supervised.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function besideTerminal(keepLoaded) {
  const rig = supervised({ keepLoaded });
  const terminal = rig.connectTerminal();
  vi.advanceTimersByTime(1000);
  return Object.assign(rig, { says: (seen) => rig.queue.registry.report(terminal, { seen }) });
}

test.each([
  [true, 0],
  [false, 1],
  [undefined, 1],
])("a terminal whose `seen` is %s has %i dialogs started", (seen, count) => {
  const rig = besideTerminal(false);
  rig.add();
  expect(rig.dialogs).toEqual([]);
  rig.says(seen);
  expect(rig.dialogs).toHaveLength(count);
});

test("a dialog is kept loaded beside a terminal, and is wanted from when that is not seen", () => {
  const rig = besideTerminal(true);
  const dialog = rig.connect("window", true);
  rig.add();
  expect(dialog.suppressed).toBe(true);
  rig.says(true);
  expect([dialog.suppressed, rig.open.length]).toEqual([true, 1]);
  rig.says(false);
  rig.queue.registry.report(dialog, {});
  rig.says(true);
  expect([dialog.suppressed, rig.dialogs.length, rig.hangUps]).toEqual([false, 1, 0]);
});

test("a dialog that comes late breaks off nothing, until it says that it is hidden", () => {
  const rig = besideTerminal(false);
  rig.add();
  rig.says(undefined);
  const dialog = rig.connect("window", true);
  rig.queue.registry.report(dialog, {});
  expect([rig.conversations.length, rig.open.length]).toEqual([1, 1]);
  rig.queue.registry.report(dialog, { seen: false });
  expect(rig.open).toEqual([]);
});

test("where no dialog can start, the terminal keeps the request", () => {
  const rig = besideTerminal(false);
  const { replies } = rig.add();
  rig.says(undefined);
  rig.failToStart("no display");
  for (let second = 0; second < 200; second++) {
    rig.says(undefined);
    vi.advanceTimersByTime(1000);
  }
  expect([replies, rig.dialogs.length, rig.open.length]).toEqual([[], 2, 1]);
});
