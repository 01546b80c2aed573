import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ensureFrontend } from "../../../src/desktop/dialog/fallback.ts";
import { FINGER_CUE, Rig, UNASKED } from "../trusted/rig.js";

let rig, dialogs, problems;

beforeEach(() => {
  vi.useFakeTimers();
  [rig, dialogs, problems] = [new Rig(), [], []];
  ensureFrontend(rig.queue.view(), {
    waitMs: 5000,
    hangUp() {},
    report: (problem) => problems.push(problem),
    launch: (ended) => dialogs[dialogs.push({ ended, stop: vi.fn(), release: vi.fn() }) - 1],
  });
});
afterEach(() => vi.useRealTimers());

test("a dialog that keeps crashing is started three times, and the request then denied", () => {
  const { replies } = rig.add();
  for (let at = 0; at < dialogs.length; at++) {
    rig.queue.registry.leave(rig.connect("window", true));
    dialogs[at].ended("it crashed");
  }
  vi.advanceTimersByTime(5000);
  expect([dialogs.length, replies, problems.length]).toEqual([3, ["denied"], 1]);
});

test("a dialog that is slow to load is waited for, and one that hangs is stopped", () => {
  const { replies } = rig.add();
  vi.advanceTimersByTime(100_000);
  expect(replies).toEqual([]);
  vi.advanceTimersByTime(30_000);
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

test("a frontend that says it is hidden is waited for, and one that says nothing is stood in for", () => {
  const shell = rig.connect("window");
  const { replies } = rig.add();
  for (let second = 0; second < 200; second++) {
    rig.queue.registry.report(shell, { seen: false });
    vi.advanceTimersByTime(1000);
  }
  expect([dialogs, replies, rig.conversations]).toEqual([[], [], []]);
  vi.advanceTimersByTime(2000);
  expect(dialogs).toHaveLength(1);
});

test("a frontend that announces nothing displaces the bundled dialog only while that is seen", () => {
  rig.add();
  const isBundled = rig.connect("window", true);
  rig.connect("legacy");
  expect([dialogs[0].release.mock.calls.length, rig.conversations]).toEqual([0, []]);
  rig.queue.registry.report(isBundled, { seen: true });
  expect(dialogs[0].release).toHaveBeenCalledOnce();
});

test("a dialog that is kept loaded is launched for each display, and never without one", () => {
  let changed;
  const display = { name: undefined, subscribe: (listener) => (changed = listener) };
  const launch = (ended) => dialogs[dialogs.push({ ended, stop: vi.fn(), release: vi.fn() }) - 1];
  ensureFrontend(new Rig().queue.view(), { waitMs: 5000, keepLoaded: true, hangUp() {}, launch, display });
  for (let count = 1; count <= 5; count++) {
    expect(vi.getTimerCount()).toBe(0);
    changed((display.name = "wayland-1"));
    vi.advanceTimersByTime(1000);
    expect(dialogs).toHaveLength(count);
    changed((display.name = undefined));
    expect(dialogs.at(-1).stop).toHaveBeenCalledOnce();
  }
});

test("a kept dialog costs a frontend that has only just connected no conversation, and no click on Allow", () => {
  const { registry } = rig.queue;
  const kept = rig.connect("window", true);
  registry.join();
  const { replies } = rig.add();
  expect(kept.suppressed).toBe(true);
  vi.advanceTimersByTime(300);
  registry.leave(kept);
  rig.pam.emit(FINGER_CUE);
  rig.pam.emit(UNASKED);
  expect([rig.conversations.length, replies]).toEqual([1, ["granted"]]);
});

/** An agent of its own, whose display can be taken away. */
function withDisplay(state) {
  const own = new Rig();
  const display = { ...state, subscribe: (listener) => (display.changed = listener) };
  const launch = (ended) => dialogs[dialogs.push({ ended, stop: vi.fn(), release: vi.fn() }) - 1];
  ensureFrontend(own.queue.view(), { waitMs: 5000, hangUp() {}, report() {}, launch, display });
  return Object.assign(own, { display });
}

test.each([
  [false, ["denied"]],
  [true, []],
])(
  "a request that finds no display keeps the agent registered only if one was expected: %s",
  (expected, atOnce) => {
    const { replies } = withDisplay({ name: undefined, expected }).add();
    dialogs[0].ended("no display");
    vi.advanceTimersByTime(10);
    expect(replies).toEqual(atOnce);
    vi.advanceTimersByTime(5000);
    expect(replies).toEqual(["denied"]);
  },
);

test("a lock that outlives its compositor holds no request", () => {
  const own = withDisplay({ name: "wayland-1" });
  own.queue.setLocked(true);
  const { replies } = own.add();
  own.display.changed((own.display.name = undefined));
  dialogs[0]?.ended("no display");
  vi.advanceTimersByTime(5000);
  expect(replies).toEqual(["denied"]);
});
