import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { forget } from "../../../src/desktop/status/forget.ts";
import { KeptAuthorizations } from "../../../src/desktop/status/kept.ts";
import { RecentSubjects } from "../../../src/desktop/status/subjects.ts";

vi.mock("node:timers/promises", () => ({
  setTimeout: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
}));
beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const ACTION = "org.freedesktop.timedate1.set-timezone";

/**
 * A stand-in for polkitd 127's temporary authorizations, with the limits of its source. An authorization outlives its
 * process, and is then listed with pid 0 and its start time. No signal tells of that. Revoking an unknown id fails.
 */
function polkit127() {
  const processes = new Map();
  const polkitd = { stored: [], refuses: false };
  let serial = 0;

  const listed = ({ id, action, pid, startTime }) => {
    const details = {
      pid: { value: processes.get(pid)?.startTime === startTime ? pid : 0 },
      "start-time": { value: BigInt(startTime) },
    };
    return [id, action, ["unix-process", details], 0n, 300n];
  };
  async function call(member, _, [id]) {
    if (member === "EnumerateTemporaryAuthorizations") return polkitd.stored.map(listed);
    if (polkitd.refuses) throw new Error("refused");
    if (!polkitd.stored.some((each) => each.id === id)) throw new Error("No such authorization");
    polkitd.stored = polkitd.stored.filter((each) => each.id !== id);
  }
  const kept = new KeptAuthorizations({ call }, () => {}, new RecentSubjects((pid) => processes.get(pid)));
  kept.refresh("1");

  /** A command that asks, and exits as soon as it has been granted. */
  function ask(name, pid, startTime, { action = ACTION, noted = true } = {}) {
    processes.set(pid, { name, pid, startTime });
    if (noted) kept.noteSubject(pid);
    return ({ exits = true } = {}) => {
      polkitd.stored.push({ id: `tmpauthz${serial++}`, action, pid, startTime });
      if (exits) processes.delete(pid);
      kept.refresh("1");
    };
  }
  return { polkitd, kept, ask };
}

async function settled(promise) {
  const result = promise.then(
    () => "resolved",
    (error) => error.message,
  );
  await vi.runAllTimersAsync();
  return result;
}

test.each([0, 5, 900])(
  "an authorization listed with pid 0 after %d ms is revoked, and no other",
  async (delay) => {
    const { polkitd, kept, ask } = polkit127();
    ask("earlier", 10, 100)();
    ask("other-action", 11, 200, { action: "org.example.other" })();
    await vi.runAllTimersAsync();
    setTimeout(ask("timedatectl", 12, 200), delay);
    expect(await settled(forget(kept, ACTION, 12))).toBe("resolved");
    expect(polkitd.stored.map(({ pid }) => pid)).toEqual([10, 11]);
  },
);

test("if the process's start time is unknown, everything that may be its authorization is revoked", async () => {
  const { polkitd, kept, ask } = polkit127();
  ask("earlier", 10, 100)();
  ask("running", 11, 150)({ exits: false });
  await vi.runAllTimersAsync();
  setTimeout(ask("timedatectl", 12, 200, { noted: false }), 40);
  expect(await settled(forget(kept, ACTION, 12))).toBe("resolved");
  expect(polkitd.stored.map(({ pid }) => pid)).toEqual([11]);
});

test("a refused revocation rejects, so that the user is told", async () => {
  const { polkitd, kept, ask } = polkit127();
  polkitd.refuses = true;
  ask("timedatectl", 12, 200)();
  expect(await settled(forget(kept, ACTION, 12))).toBe("refused");
});

test("it is no failure if polkitd keeps nothing, or drops the authorization first", async () => {
  const { polkitd, kept, ask } = polkit127();
  expect(await settled(forget(kept, ACTION, 12))).toBe("resolved");
  ask("timedatectl", 12, 200)();
  const forgetting = forget(kept, ACTION, 12);
  polkitd.stored = [];
  expect(await settled(forgetting)).toBe("resolved");
});

test("a later grant to the same process is left alone", async () => {
  const { polkitd, kept, ask } = polkit127();
  const grant = ask("app", 12, 200);
  setTimeout(grant, 1, { exits: false });
  setTimeout(grant, 500, { exits: false });
  await settled(forget(kept, ACTION, 12));
  expect(polkitd.stored.map(({ id }) => id)).toEqual(["tmpauthz1"]);
});

test("each holder is named, also after it has exited, unless this agent never saw it", async () => {
  const { kept, ask } = polkit127();
  ask("before-the-agent", 9, 50, { noted: false })();
  ask("still-running", 10, 100, { noted: false })({ exits: false });
  ask("timedatectl", 11, 200)();
  await vi.runAllTimersAsync();
  for (let pid = 100; pid < 300; pid++) ask("flood", pid, pid * 10);
  kept.refresh("1");
  await vi.runAllTimersAsync();
  expect(kept.list.map(({ holder }) => holder)).toEqual(["timedatectl", "still-running", undefined]);
});
