import * as fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { hasProcess, timeoutOf, transition } from "../../../src/desktop/dialog/fallback.ts";
import { FINGER_CUE, UNASKED } from "../trusted/rig.js";
import { supervised } from "./supervised.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pass = (ms) => vi.advanceTimersByTime(ms);

function keptLoaded() {
  const rig = supervised({ keepLoaded: true });
  pass(1000);
  return { rig, dialog: rig.dialogs[0].connect() };
}

function prompting() {
  const { rig, dialog } = keptLoaded();
  const caller = rig.add();
  return { rig, dialog: dialog.report(), caller };
}

test("whatever happens, the machine has at most one dialog, and knows whether it has one", async () => {
  const types = `demandChanged queueFilledOrEmptied displayCame displayWent timeout requestsDenied connected
    froze exited`.split(/\s+/);
  const flags = ["requestOpen", "needed", "superseded", "desktopEmpty", "keepLoaded"];
  const demands = fc
    .record(Object.fromEntries(flags.map((name) => [name, fc.boolean()])))
    .filter(({ needed, requestOpen, superseded }) => !needed || (requestOpen && !superseded));
  const steps = fc.array(fc.tuple(fc.constantFrom(...types), demands), { maxLength: 60, size: "max" });
  await fc.assert(
    fc.property(steps, (sequence) => {
      let state = { phase: "stopped", launches: 0 };
      let processes = 0;
      for (const [type, demand] of sequence) {
        if (type === "exited") processes = 0;
        const step = transition(state, { type, reason: "it crashed" }, demand);
        for (const effect of step.effects) {
          processes += effect.type === "launch" ? 1 : -1;
          expect([0, 1]).toContain(processes);
        }
        state = step.state;
        expect(hasProcess(state)).toBe(processes === 1);
        if (demand.needed) expect(hasProcess(state) || state.phase === "failed").toBe(true);
        if (state.phase === "running") expect(timeoutOf(state, demand)).toBeUndefined();
      }
    }),
    { numRuns: 500 },
  );
});

describe("starting", () => {
  test("a dialog that keeps crashing is started three times, and the request then denied", () => {
    const rig = supervised();
    const { replies } = rig.add();
    for (const dialog of rig.dialogs) dialog.connect().exit("it crashed");
    pass(5000);
    expect(rig.dialogs.map(({ minimal }) => minimal)).toEqual([false, false, true]);
    expect([replies, rig.problems]).toEqual([["denied"], [expect.stringMatching(/it crashed/)]]);
  });

  test("one that does not come up is tried once more in a minimal environment, which is no failure", () => {
    const rig = supervised();
    rig.add();
    rig.dialogs[0].exit("a stale plugin");
    rig.dialogs[1].connect().report();
    expect([rig.dialogs[1].minimal, rig.failure, rig.open.length]).toEqual([true, undefined, 1]);
  });

  test("one that is slow to load is waited for, and one that hangs is killed", () => {
    const rig = supervised();
    const { replies } = rig.add();
    pass(119_000);
    expect([replies, rig.dialogs[0].killed]).toEqual([[], false]);
    pass(6000);
    expect([replies, rig.dialogs[0].killed]).toEqual([["denied"], true]);
    expect(rig.problems[0]).toMatch(/did not come up in time/);
  });

  test("the next request gets a fresh try", () => {
    const rig = supervised();
    rig.add();
    rig.failToStart("no good");
    pass(5000);
    rig.add();
    expect(rig.dialogs).toHaveLength(3);
  });

  test("a locked session starts no dialog and denies nothing", () => {
    const rig = supervised();
    rig.queue.setLocked(true);
    const { replies } = rig.add();
    pass(60_000);
    expect([rig.dialogs, replies]).toEqual([[], []]);
    rig.queue.setLocked(false);
    expect(rig.dialogs).toHaveLength(1);
  });

  test("a frontend that says it is hidden is waited for, and one that says nothing is stood in for", () => {
    const rig = supervised();
    const shell = rig.connect("window");
    const { replies } = rig.add();
    for (let second = 0; second < 200; second++) {
      rig.queue.registry.report(shell, { seen: false });
      pass(1000);
    }
    expect([rig.dialogs, replies, rig.conversations]).toEqual([[], [], []]);
    pass(2000);
    expect(rig.dialogs).toHaveLength(1);
  });

  test("a dialog that is kept loaded is launched for each display, and never without one", () => {
    const rig = supervised({ keepLoaded: true, display: {} });
    for (let count = 1; count <= 5; count++) {
      expect(vi.getTimerCount()).toBe(0);
      rig.setDisplay("wayland-1");
      pass(1000);
      expect(rig.dialogs).toHaveLength(count);
      rig.setDisplay(undefined);
      expect(rig.dialogs.at(-1).killed).toBe(true);
    }
  });

  test("a dialog that has given way to the user's shell, however often, comes back with its whole environment", () => {
    const rig = supervised({ keepLoaded: true });
    for (let restart = 0; restart < 4; restart++) {
      pass(1000);
      rig.dialogs.at(-1).connect();
      const shell = rig.connect("window");
      pass(10);
      rig.queue.registry.leave(shell);
    }
    expect(rig.dialogs.map(({ minimal }) => minimal)).toEqual([false, false, false, false]);
  });

  test("a healthy dialog needs no timer while it is idle, before a request or after one", () => {
    const { rig, dialog } = keptLoaded();
    expect(vi.getTimerCount()).toBe(0);
    const { ticket } = rig.add();
    dialog.report();
    ticket.callerLeft();
    dialog.events.heartbeat(false);
    expect([vi.getTimerCount(), dialog.killed]).toEqual([0, false]);
  });
});

describe("giving way", () => {
  test("a legacy frontend displaces the bundled dialog only while that is seen", () => {
    const rig = supervised();
    rig.add();
    const dialog = rig.dialogs[0].connect();
    rig.connect("legacy");
    expect([rig.hangUps, rig.conversations]).toEqual([0, []]);
    dialog.report();
    expect([rig.hangUps, dialog.killed]).toEqual([1, false]);
  });

  test("a kept dialog costs a frontend that has only just connected no conversation, and no click on Allow", () => {
    const { rig, dialog } = keptLoaded();
    rig.queue.registry.join();
    const { replies } = rig.add();
    pass(300);
    expect(dialog.frontend).toBeUndefined();
    rig.pam.emit(FINGER_CUE);
    rig.pam.emit(UNASKED);
    expect([rig.conversations.length, replies]).toEqual([1, ["granted"]]);
  });

  test("a released dialog that lingers is killed when the next one is up, as are an earlier agent's", () => {
    const rig = supervised();
    const { ticket } = rig.add();
    const first = rig.dialogs[0].connect().report();
    ticket.callerLeft();
    pass(1100);
    rig.killOrphans.mockClear();
    rig.add();
    const second = rig.dialogs[1].connect();
    expect([rig.hangUps, first.killed, rig.killOrphans.mock.calls]).toEqual([1, false, []]);
    second.report();
    expect([first.killed, second.killed]).toEqual([true, false]);
    expect(rig.killOrphans).toHaveBeenCalled();
  });
});

describe("without a display", () => {
  test.each([
    [false, ["denied"]],
    [true, []],
  ])("a request waits for a frontend only if a display was expected: %s", (expected, atOnce) => {
    const rig = supervised({ display: { expected } });
    const { replies } = rig.add();
    rig.failToStart("no display");
    expect(replies).toEqual(atOnce);
    pass(5000);
    expect([replies, vi.getTimerCount()]).toEqual([["denied"], 0]);
  });

  test("a lock that outlives its compositor holds no request", () => {
    const rig = supervised();
    rig.queue.setLocked(true);
    const { replies } = rig.add();
    rig.setDisplay(undefined);
    rig.failToStart("no display");
    pass(5000);
    expect(replies).toEqual(["denied"]);
  });
});

describe("a broken dialog", () => {
  test.each([true, false])("is tried again at least twice a minute (kept loaded: %s)", (keepLoaded) => {
    const rig = supervised({ keepLoaded });
    const { ticket } = rig.add();
    rig.failToStart("no Qt");
    ticket.callerLeft();
    const waits = [];
    while (waits.length < 7) {
      const since = Date.now();
      vi.advanceTimersToNextTimer();
      waits.push((Date.now() - since) / 1000);
      expect(rig.failure).toBe("no Qt");
      if (waits.length < 7) rig.failToStart("no Qt");
    }
    expect(waits).toEqual([2, 4, 8, 16, 30, 30, 30]);
    rig.dialogs.at(-1).connect();
    pass(1000);
    expect([rig.failure, rig.hangUps]).toEqual([undefined, keepLoaded ? 0 : 1]);
  });

  test("is left alone while the user's own shell is connected", () => {
    const rig = supervised({ keepLoaded: true });
    pass(1000);
    rig.failToStart("no Qt");
    rig.connect("window");
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe("a frozen dialog", () => {
  test("that was idle is killed 5 s after the request, and its replacement takes the first text", () => {
    const { rig, dialog } = keptLoaded();
    pass(3_600_000);
    const { replies } = rig.add();
    pass(4900);
    expect([dialog.killed, rig.dialogs.length]).toEqual([false, 1]);
    pass(200);
    expect([dialog.killed, rig.dialogs.length, rig.interrupted]).toEqual([true, 2, []]);
    pass(100_000);
    rig.dialogs[1].connect().report();
    expect([replies, rig.open.length]).toEqual([[], 1]);
  });

  test("that has a prompt keeps the keyboard until its replacement is up, which is told of the cut", () => {
    const { rig, dialog } = prompting();
    pass(5100);
    const next = rig.dialogs[1].connect().report({});
    expect([dialog.killed, rig.interrupted]).toEqual([false, ["handle-0"]]);
    next.report();
    expect([dialog.killed, next.killed]).toEqual([true, false]);
  });

  test.each([
    ["the request has ended before", (_, caller) => caller.ticket.callerLeft(), 0],
    ["the replacement fails", (rig) => pass(5100) && rig.failToStart("no Qt"), 0],
    ["the replacement hangs", () => {}, 15_000],
    ["the session is locked", (rig) => rig.queue.setLocked(true), 0],
  ])("that has a prompt is killed although %s", (_, act, extraMs) => {
    const { rig, dialog, caller } = prompting();
    const since = Date.now();
    act(rig, caller);
    pass(since + 5100 + extraMs - Date.now());
    expect(dialog.killed).toBe(true);
  });

  test("casts no suspicion on its replacement, which may never get a request to answer", () => {
    const { rig } = keptLoaded();
    const { ticket } = rig.add();
    pass(5100);
    ticket.callerLeft();
    const next = rig.dialogs[1].connect();
    pass(60_000);
    expect([next.killed, rig.dialogs.length]).toEqual([false, 2]);
  });

  test("leaves a replacement that was slow to load free to outlive the agent", async () => {
    const { rig } = keptLoaded();
    rig.add();
    pass(30_000);
    const next = rig.dialogs[1].connect().report();
    const stopped = rig.supervisor.stop();
    next.events.heartbeat(true);
    await stopped;
    expect([next.killed, next.leftBehind]).toEqual([false, true]);
  });

  test("is replaced after 5 s, even if it is itself the replacement from an earlier request", () => {
    const { rig, caller } = prompting();
    pass(5100);
    const next = rig.dialogs[1].connect().report();
    caller.ticket.callerLeft();
    next.events.heartbeat(false);
    rig.add();
    pass(5100);
    expect([next.killed, rig.dialogs.length]).toEqual([true, 3]);
  });

  test("that thaws in time is kept", () => {
    const { rig, dialog } = prompting();
    for (let round = 0; round < 5; round++) {
      pass(4500);
      dialog.report();
    }
    expect([dialog.killed, rig.dialogs.length]).toEqual([false, 1]);
  });

  test("is replaced by ones that get longer to respond, and the third is the last", () => {
    const rig = supervised();
    const { replies } = rig.add();
    for (const seconds of [5, 10, 20]) {
      const hangUps = rig.hangUps;
      rig.dialogs.at(-1).connect().report();
      pass(seconds * 1000 - 100);
      expect(rig.hangUps).toBe(hangUps);
      pass(200);
      expect(rig.hangUps).toBe(hangUps + 1);
    }
    pass(5000);
    expect([replies, rig.dialogs.map(({ killed }) => killed)]).toEqual([["denied"], [true, true, true]]);
    // A dialog that fails only on a request connects again at once, which would leave no time to use a terminal.
    pass(20_000);
    expect([rig.failure, rig.dialogs.length]).toEqual(["it stopped responding", 3]);
  });
});

describe("when the agent stops", () => {
  test("an idle dialog is killed at once", async () => {
    const { rig, dialog } = keptLoaded();
    await rig.supervisor.stop();
    pass(10);
    expect([dialog.killed, vi.getTimerCount()]).toEqual([true, 0]);
  });

  test.each([
    ["beats again is left to exit by itself", (dialog) => dialog.events.heartbeat(true), true],
    ["stays silent is killed", () => pass(1500), false],
  ])("a dialog with a window that %s", async (_, act, leftBehind) => {
    const { rig, dialog, caller } = prompting();
    caller.ticket.dismiss("the agent stopped");
    const stopped = rig.supervisor.stop();
    act(dialog);
    await stopped;
    pass(10);
    expect([dialog.leftBehind, dialog.killed, vi.getTimerCount()]).toEqual([leftBehind, !leftBehind, 0]);
  });
});
