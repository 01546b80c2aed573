// The set-ups and the scripts that the fuzzer of the whole product draws.
import * as fc from "fast-check";
import { MODELS } from "../quickshell/compositor-models.js";
import { STACKS } from "./pam.js";
import { ACTS } from "./world.js";

export const setUps = fc.record({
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
  ["screen dims", "wait 2500", "wait 2500", "wait 2500"],
  ["screen off", "wait 2500"],
  ["touch", "screen on"],
  ["lock", "wait 2500", "Enter at the terminal", "wait 400"],
  ["lock", "unlock", "wait 400", "touch"],
  ["lock", "unlock", "wait 400", "Enter at the terminal", "wait 400", "touch"],
  ["device times out", "face matches", "wait 2500"],
];
const OPENINGS = [
  ["request", "wait 400"],
  ["request", "wait 400"],
  ["request"],
  ["a client comes and goes without a word", "request"],
  ["lock", "request"],
];
export const scripts = fc
  .tuple(fc.constantFrom(...OPENINGS), fc.array(fc.constantFrom(...PHRASES), { maxLength: 10, size: "max" }))
  .map(([opening, phrases]) => [...opening, ...phrases.flat()]);
