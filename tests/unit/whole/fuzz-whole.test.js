// The dialog's machines, the terminal's and the daemon's, joined over the real messages, in any order of events.
import * as fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { CONSENT_RULES } from "../../../src/trusted/auth/consent.ts";
import { WindowChoice } from "../../../src/trusted/auth/window-choice.ts";
import { holds } from "../fuzz-settings.js";
import { scripts, setUps } from "./scripts.js";
import { play } from "./world.js";

test("PAM starts only for a request on screen, and every grant follows an act on a request that was seen", async () => {
  const grants = new Set();
  await holds(setUps, scripts, (setUp, script) => {
    const oracle = play(setUp, script);
    expect(oracle.faults).toEqual([]);
    for (const kind of oracle.grants) grants.add(kind);
  });
  expect([...grants].sort()).toEqual(["Allow", "password", "touch"]);
});

const ON_SWAY = { compositor: "sway", lockerSetsHint: true, delay: 1 };

test.each(["screen off", "screen dims"])(
  "after %s, a touch grants nothing even if the monitor wakes at that instant",
  (darkens) => {
    const setUp = { ...ON_SWAY, stack: "key or password", frontends: "window", delay: 90 };
    const grantsAfter = (...acts) => {
      const { grants, faults } = play(setUp, [
        "request",
        "wait 400",
        "wait 400",
        ...acts,
        "touch",
        "screen on",
      ]);
      return [...grants, ...faults];
    };
    expect(grantsAfter()).toEqual(["touch"]);
    // The dialog asks for its frames on a beat, so each moment of several beats is tried.
    for (let steps = 4; steps < 250; steps++)
      expect(grantsAfter(darkens, "wait 2500", ...Array(steps).fill("wait 30"))).toEqual([]);
  },
);

test("the frames that Qt draws unasked do not hide that the monitor was slow before it went off", () => {
  const setUp = { ...ON_SWAY, stack: "scripted key or password", frontends: "window" };
  const dark = ["screen dims", "wait 400", "wait 2500", "screen off", "wait 400"];
  const played = play(setUp, ["request", "wait 400", ...dark, "wrong password", "touch", "screen on"]);
  expect(played).toMatchObject({ faults: [], grants: new Set() });
});

test("just after an unlock, a touch counts at a terminal only for a user who has answered there", () => {
  const setUp = { ...ON_SWAY, stack: "password or key", frontends: "terminal" };
  const unlocked = ["request", "wait 400", "lock", "unlock", "wait 400"];
  const answered = play(setUp, [...unlocked, "wrong password at the terminal", "wait 400", "touch"]);
  expect(answered).toMatchObject({ faults: [], grants: new Set(["touch"]) });
  const keyFirst = { ...setUp, stack: "key or password" };
  expect(play(keyFirst, [...unlocked, "touch"])).toMatchObject({ faults: [], grants: new Set() });
});

const RULES = [...CONSENT_RULES];
afterEach(() => {
  CONSENT_RULES.splice(0, Infinity, ...RULES);
  vi.restoreAllMocks();
});

/** Two faults of release 3.0.0, each with what the oracle should say of it. */
const OLD_FAULTS = {
  "a wrong password vouches for a touch on a slow screen": {
    verdict: "granted by touch with no act on a seen request",
    putBack() {
      const applies = ({ endedWithCue, startedBehindLock, reports }, now) =>
        endedWithCue && !startedBehindLock && now - reports.textSentAt < 10_000;
      CONSENT_RULES.splice(8, 0, { applies, then: ["lit", "slow"] });
    },
  },
  "a client that has not said hello counts as a screen": {
    verdict: "PAM started with nothing on screen",
    putBack() {
      const { choose } = WindowChoice.prototype;
      vi.spyOn(WindowChoice.prototype, "choose").mockImplementation(function (...args) {
        return choose
          .apply(this, args)
          .map((one) => (one.kind === "joining" ? { ...one, kind: "legacy" } : one));
      });
    },
  },
};

test.each(Object.keys(OLD_FAULTS))("it finds this fault when it is put back: %s", async (name) => {
  const { verdict, putBack } = OLD_FAULTS[name];
  putBack();
  const property = fc.property(
    setUps,
    scripts,
    (setUp, script) => !play(setUp, script).faults.includes(verdict),
  );
  const search = fc.assert(property, { seed: 1, numRuns: 5000, endOnFailure: true });
  await expect(search).rejects.toMatchObject({ cause: { message: "Property failed by returning false" } });
});
