// The dialog's machines, the terminal's and the daemon's, joined over the real messages, in any order of events.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { CONSENT_RULES } from "../../../src/trusted/auth/consent.ts";
import { WindowChoice } from "../../../src/trusted/auth/window-choice.ts";
import { holds } from "../fuzz-settings.js";
import { MODELS } from "../quickshell/compositor-models.js";
import { STACKS } from "./pam.js";
import { ACTS, play } from "./world.js";

const setUps = fc.record({
  stack: fc.constantFrom(...Object.keys(STACKS)),
  frontends: fc.constantFrom("window", "window", "window", "window and terminal", "terminal"),
  compositor: fc.constantFrom(...Object.keys(MODELS)),
  bundled: fc.boolean(),
  speaksAs300: fc.constantFrom(false, false, true),
  overSsh: fc.boolean(),
  lockerSetsHint: fc.boolean(),
  delay: fc.constantFrom(1, 1, 20, 90),
});

// Single acts would seldom bring a request, a failed attempt, a dark screen and a touch together, so runs of acts are drawn too.
const PHRASES = [
  ...Object.keys(ACTS).map((act) => [act]),
  ["wait 400"],
  ["touch", "wait 400"],
  ["wait 2500", "touch"],
  ["device times out", "wait 400"],
  ["wrong password", "wait 400"],
  ["wrong password", "screen dims", "wait 2500", "touch"],
  ["screen dims", "wait 2500", "touch"],
  ["lock", "wait 2500", "Enter at the terminal", "wait 400"],
  ["lock", "unlock", "wait 400", "touch"],
  ["device times out", "face matches", "wait 2500"],
];
const OPENINGS = [
  ["request", "wait 400"],
  ["request", "wait 400"],
  ["request"],
  ["a client comes and goes without a word", "request"],
  ["lock", "request"],
];
const scripts = fc
  .tuple(fc.constantFrom(...OPENINGS), fc.array(fc.constantFrom(...PHRASES), { maxLength: 10, size: "max" }))
  .map(([opening, phrases]) => [...opening, ...phrases.flat()]);

test("PAM starts only for a request on screen, and every grant follows an act on a request that was seen", () => {
  const grants = new Set();
  holds(setUps, scripts, (setUp, script) => {
    const oracle = play(setUp, script);
    expect(oracle.faults).toEqual([]);
    for (const kind of oracle.grants) grants.add(kind);
  });
  expect([...grants].sort()).toEqual(["Allow", "password", "touch"]);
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
      CONSENT_RULES.splice(7, 0, { applies, then: ["lit", "slow"] });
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

test.each(Object.keys(OLD_FAULTS))("it finds this fault when it is put back: %s", (name) => {
  const { verdict, putBack } = OLD_FAULTS[name];
  putBack();
  const property = fc.property(
    setUps,
    scripts,
    (setUp, script) => !play(setUp, script).faults.includes(verdict),
  );
  const { failed, errorInstance } = fc.check(property, { seed: 1, numRuns: 5000, endOnFailure: true });
  expect([failed, errorInstance?.message]).toEqual([true, "Property failed by returning false"]);
});
