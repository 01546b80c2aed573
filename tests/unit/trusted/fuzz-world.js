// Plays callers, PAM, frontends and the user against the real queue, and keeps its own record of who did what.
import * as fc from "fast-check";
import { expect, vi } from "vitest";
import { DESCRIPTION } from "../../../src/commands/preview/scenarios.ts";
import { FINGER_CUE, KEY_CUE, PROMPT, Rig, WRONG } from "./rig.js";

const pick = (list, n) => list[n % list.length];
const GAZE_WAITS = { type: "NOTICE", level: "info", text: "Face Verified. Press Enter to confirm." };
const HOWDY_MATCHED = { type: "NOTICE", level: "info", text: "Identified face as demo" };
const SAID = [
  PROMPT,
  PROMPT,
  { type: "PROMPT", text: "PIN: ", echo: false },
  KEY_CUE,
  FINGER_CUE,
  FINGER_CUE,
  { type: "NOTICE", level: "info", text: "Keep in touch" },
  { type: "NOTICE", level: "error", text: "Failed to match fingerprint" },
  GAZE_WAITS,
  HOWDY_MATCHED,
  { type: "SUCCESS" },
  { type: "SUCCESS" },
  WRONG,
  { ...WRONG, input: "none" },
  { ...WRONG, input: "keypress" },
  { type: "FAULT", code: "helper_failed", cause: "crashed" },
];
const READER = { opensWith: "FINGERPRINT", password: { FINGERPRINT: "instead" } };
const faced = (howdysEnter) => ({
  opensWith: "NONE",
  password: {},
  camera: { first: true, orPassword: true, asksToo: true },
  face: { howdysEnter },
});
const PLANS = [
  faced(undefined),
  faced("and announces the match"),
  faced("silently"),
  { opensWith: "NONE", password: {} },
  READER,
  READER,
  { opensWith: "FIDO", password: { FIDO: "instead" } },
  { opensWith: "FINGERPRINT", password: { FINGERPRINT: "as_well" } },
];

/** Those whose word decides. There are none where a frontend that announces nothing is taken at its connection. */
function witnesses({ frontends, queue }) {
  // The bundled dialog is not wanted beside a frontend that announces nothing, until a window has counted.
  const isUnwanted = ({ frontend }) =>
    frontend.isBundled &&
    frontend.suppressed &&
    !queue.registry.windowHadRequest &&
    frontends.some(({ reports }) => !reports);
  const reporting = frontends.filter((entry) => entry.reports && !isUnwanted(entry));
  const windows = reporting.filter(({ terminal }) => !terminal);
  // Beside a terminal, the bundled dialog counts once it is wanted and has said whether it is seen.
  const counts = ({ frontend, spokeOf }) =>
    !frontend.isBundled || (spokeOf === queue.shown?.handle && !frontend.suppressed);
  if (windows.length === reporting.length || windows.some(counts)) return windows;
  return reporting.length < frontends.length ? [] : reporting;
}

/** By the frontends' own last words, and not by what the agent has made of them. */
function isSeen(world) {
  const { locked, frontends, queue } = world;
  const deciding = witnesses(world);
  if (locked) return false;
  if (deciding.length === 0) return frontends.length > 0;
  return deciding.some(({ sees }) => sees !== undefined && sees === queue.shown?.handle);
}

const isUnwatched = (world) => !isSeen(world) && (world.locked || world.frontends.length > 0);
const forgetKeys = ({ frontends }) => frontends.forEach((entry) => (entry.hadKey = false));

function refusable(act) {
  try {
    act();
    return true;
  } catch (error) {
    expect(error.message).toMatch(
      /no open request|not shown|no prompt|no confirmation|no restart|identities offered/,
    );
    return false;
  }
}

function say(world, conversation, event) {
  if (!conversation) return;
  const { caller, closes, answers, openPrompt, lastWord } = conversation;
  if (event.type === "SUCCESS" && closes === 0) {
    const cued = [KEY_CUE, FINGER_CUE].includes(lastWord) && !world.couldPassWithoutTouch && isSeen(world);
    const provable = witnesses(world).length > 0;
    Object.assign(caller, { succeeded: true, touched: cued && !openPrompt, act: undefined });
    if (isUnwatched(world)) {
      const brought =
        conversation.firstAsked === PROMPT.text && !openPrompt && !world.couldPassWithoutRightPassword;
      if (brought && ![KEY_CUE, FINGER_CUE].includes(lastWord)) caller.act = "password behind a lock";
    } else if (conversation.typed && !openPrompt) caller.act = "answer";
    else if (caller.touched && !provable) caller.act = "touch";
  }
  if (event === HOWDY_MATCHED && conversation.face?.howdysEnter === "and announces the match")
    conversation.typed = false;
  if (event.type === "PROMPT") conversation.openPrompt = event.text;
  world.saying = event;
  if (event.text) conversation.lastWord = event;
  conversation.emit(
    event.type === "SUCCESS" ? { ...event, input: answers.length ? "guess" : "none" } : event,
  );
  world.saying = undefined;
}

const shownCaller = ({ callers }) => callers.find(({ replies }) => replies.length === 0);

function answer(world, empty, from) {
  const { handle, prompt, offer } = world.queue.shown ?? {};
  const asked = prompt ?? offer?.prompt;
  const text = `secret-${world.answers.length}`;
  const typed = {
    text,
    bytes: Buffer.from(empty ? "" : text),
    prompt: asked?.text,
    caller: shownCaller(world),
  };
  const [unwatched, begun] = [isUnwatched(world), world.conversations.length];
  if (!refusable(() => world.queue.answer(handle, typed.bytes, asked?.id, from?.frontend))) return;
  world.answers.push(typed);
  if (unwatched) expect([from.hadKey, empty]).toEqual([true, false]);
  for (const conversation of world.conversations.slice(begun)) conversation.byPassword = !empty;
}

const STEPS = {
  arrive: (world, n) => world.add({ described: n % 4 > 0 }),
  describe: (world, n) => pick(world.callers, n).ticket.describe(DESCRIPTION),
  depart: (world, n) => pick(world.callers, n).ticket.callerLeft(),
  say: (world, n) => say(world, pick(world.open, n >> 8), pick(SAID, n)),
  sayLate: (world, n) => say(world, pick(world.conversations, n), pick(SAID, n >> 4)),
  replan(world, n) {
    const risk = { hasBrokenOffBefore: n % 7 === 0, breakOffsToLock: n % 11 === 0 ? 1 : 3 };
    world.plan = {
      ...world.plan,
      face: undefined,
      camera: undefined,
      ...pick(PLANS, n),
      ...risk,
      countsBreakOff: n % 3 === 0,
    };
    world.lockout = { failuresLeft: pick([3, 3, 1, undefined], n >> 8), until: n % 19 === 0 ? Infinity : 0 };
    world.couldPassWithoutTouch = n % 13 < 3;
    world.couldPassWithoutRightPassword = n % 17 < 4;
    world.cueProvesWrongPassword = n % 23 < 6;
  },
  connect(world, n) {
    const entry = { reports: n % 3 > 0 };
    world.frontends.push(entry);
    entry.frontend = world.connect(entry.reports ? "window" : "legacy", n % 5 === 0);
  },
  connectTerminal(world) {
    const entry = { reports: true, terminal: true };
    world.frontends.push(entry);
    entry.frontend = world.connectTerminal();
  },
  key({ frontends, queue }, n) {
    const entry = pick(
      frontends.filter(({ terminal }) => terminal),
      n,
    );
    if (!entry) return;
    entry.hadKey = true;
    queue.registry.keyPressed(entry.frontend);
  },
  disconnect({ frontends, queue }, n) {
    const [gone] = frontends.splice(n % frontends.length, 1);
    if (gone) queue.registry.leave(gone.frontend);
  },
  report(world, n) {
    const { frontends, queue } = world;
    const entry = pick(frontends, n >> 4);
    if (!entry?.reports) return;
    entry.sees = n % 5 > 0 ? queue.shown?.handle : undefined;
    entry.displaced = n % 10 === 5 && !entry.terminal;
    entry.spokeOf = queue.shown?.handle;
    queue.registry.report(entry.frontend, { seen: entry.sees !== undefined, displaced: entry.displaced });
    if (entry.sees && !entry.terminal && !entry.frontend.suppressed && !world.locked) forgetKeys(world);
  },
  prove(world, n) {
    const entry = pick(world.frontends, n >> 4);
    if (entry?.frontend.challenge === undefined) return;
    const [id, proof] = [entry.frontend.challenge - (n % 7 === 0), pick(["drawn", "drawn", "doubted"], n)];
    const caller = shownCaller(world);
    const fresh = id === entry.frontend.challenge && proof === "drawn" && isSeen(world);
    if (fresh && caller?.touched) caller.act ??= "touch";
    world.queue.registry.prove(entry.frontend, id, { drawn: proof === "drawn" });
  },
  lock(world, n) {
    if (n % 3 === 0 && !world.locked) forgetKeys(world);
    world.queue.setLocked((world.locked = n % 3 === 0));
  },
  wait: (_, n) => vi.advanceTimersByTime(n % pick([2400, 2400, 200_000], n >> 20)),
  dismiss: ({ queue }, n) => (n % 5 ? queue.dismiss(queue.requests[0]?.handle) : queue.dismissAll("all")),
  select: ({ queue }, n) => refusable(() => queue.selectIdentity(queue.shown?.handle, pick([0, 1000, 7], n))),
  answer(world, n) {
    const empty = n % 9 === 0 && (world.queue.shown?.starts || isUnwatched(world));
    answer(world, Boolean(empty), pick(world.frontends, n >> 4));
  },
  /** Howdy's Enter on an empty field, or a user's. */
  enter: (world, n) => answer(world, true, pick(world.frontends, n)),
  restartReader(world) {
    if (refusable(() => world.queue.restartReader(world.queue.shown?.handle))) world.restarted = true;
  },
  confirm(world) {
    const caller = shownCaller(world);
    const clicked = caller?.succeeded && (isSeen(world) || world.frontends.length === 0);
    if (refusable(() => world.queue.confirm(world.queue.shown?.handle)) && clicked) caller.act ??= "click";
  },
};
const often = (name, times) => Array(times).fill(name);
const names = [
  ...Object.keys(STEPS),
  ...often("say", 8),
  ...often("answer", 3),
  ...often("report", 3),
  "prove",
];
export const scripts = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat()), {
  maxLength: 80,
  size: "max",
});

/** Chance alone would seldom bring a terminal, a lock and a key together. The lock is logind's, or a window's. */
const steps = (...names) => names.map((name) => [name, 0]);
const OPENINGS = [
  [],
  [],
  [],
  steps("connectTerminal", "lock", "key"),
  steps("connectTerminal", "report", "key"),
];

export function play(script, observe = () => {}) {
  const world = Object.assign(new Rig(), { answers: [], deliveries: [], frontends: [] });
  world.onAnswer = (conversation) => {
    const { answers, openPrompt = PROMPT.text, caller } = conversation;
    const text = answers.at(-1);
    if (text) world.deliveries.push({ text, prompt: openPrompt, caller });
    const byAgent = !text && world.saying === GAZE_WAITS;
    const howdy = conversation.face?.howdysEnter;
    const unsure = howdy === "silently" && openPrompt === PROMPT.text && !conversation.second;
    conversation.typed = !byAgent && (conversation.typed || !howdy || (text !== "" && !unsure));
    conversation.firstAsked ??= openPrompt;
    conversation.openPrompt = undefined;
  };
  world.queue.subscribe(() => observe(world.queue));
  STEPS.replan(world, script.length + 1);
  STEPS.connect(world, script.length >> 1);
  world.add();
  STEPS.report(world, 1);
  for (const [name, n] of [...pick(OPENINGS, script.length), ...script]) {
    STEPS[name](world, n);
    expect(world.open.length).toBeLessThanOrEqual(2);
    // Under a launcher, one conversation may go on waiting at its prompt. `answer` checks that it takes none.
    const waits =
      world.open.length === 1 &&
      world.open[0].openPrompt &&
      !world.locked &&
      world.frontends.some(({ displaced }) => displaced);
    if (isUnwatched(world) && world.open.length > 0 && !waits)
      expect([world.open[0].byPassword, world.frontends.some(({ hadKey }) => hadKey)]).toEqual([true, true]);
    expect(JSON.stringify(world.queue.requests)).not.toContain("secret-");
  }
  vi.runAllTimers();
  return world;
}
