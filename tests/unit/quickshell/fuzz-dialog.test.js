// Any order of keys, frames, focus changes, locks and requests, on a model of each compositor.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { CHART } from "../../../quickshell/parts/keys/chart.ts";
import { PAUSE_MS } from "../../../src/base/typing/policy.ts";
import { holds } from "../fuzz-settings.js";
import { MODELS } from "./compositor-models.js";
import { CODE, Desk, DIM, OFF, ON, PASSWORD } from "./desk.js";
import { judgeProof } from "./judge-proof.js";

const open = (act) => (desk) => desk.facts && act(desk);
const unlocked = (act) => (desk) => !desk.locked && act(desk);
const ACTS = {
  key: (desk) => desk.type("k", 20),
  word: (desk) => desk.type("word"),
  password: (desk) => desk.wait(400).type("secret\n"),
  enter: (desk) => desk.type("\n", 20),
  click: unlocked((desk) => desk.press("click")),
  start: unlocked((desk) => desk.press("start")),
  escape: (desk) => desk.focused && desk.feed({ type: "dismiss" }),
  ...Object.fromEntries([30, 300, 900, 2500, 7000].map((ms) => [`wait ${ms}`, (desk) => desk.wait(ms)])),
  stall: (desk) => desk.stall(4000),
  ...Object.fromEntries(
    [ON, DIM, OFF].map((screen) => [`screen ${screen}`, (desk) => (desk.screen = screen)]),
  ),
  lock: unlocked((desk) => desk.lock()),
  "lock unnoticed": unlocked((desk) => desk.wait(100).lockUnnoticed()),
  "draw behind locks": unlocked((desk) => desk.compositor.drawBehindLock?.(ON)),
  // Unlocking takes a while.
  unlock: (desk) => desk.locked && desk.wait(9000).unlock(),
  "lock for a moment": unlocked((desk) => (desk.facts ? desk : desk.lock().request().wait(30).unlock())),
  notification: (desk) => desk.notify(),
  "notification elsewhere": (desk) => desk.notify(1),
  "other monitor": unlocked((desk) => desk.activate(1 - desk.compositor.activeOutput)),
  launcher: unlocked((desk) => desk.openLauncher()),
  "launcher closes": (desk) => desk.closeLauncher(),
  "menu types": (desk) => desk.closeLauncher().wait(3).type("secret\n", 4),
  window: (desk) => desk.hint({ of: "window", active: true }),
  lend: (desk) => desk.focused && desk.arrange({ released: true }),
  resume: (desk) => desk.arrange({ released: false }),
  monitor: (desk) => desk.feed({ type: "monitorGone" }),
  request: (desk) => !desk.facts && desk.request(),
  "request and prompt": (desk) => (desk.facts ? desk : desk.request().wait(200)).ask().wait(500),
  code: open((desk) => desk.ask(CODE)),
  "last attempt": open((desk) => desk.ask({ ...PASSWORD, typeAhead: false })),
  check: open((desk) => desk.check()),
  pause: open((desk) => desk.tell({ prompt: null, confirming: false, paused: true })),
  confirm: open((desk) => desk.confirm()),
  identity: open((desk) => desk.tell({ identity: desk.facts.identity + 1, prompt: null, confirming: false })),
  challenge: open((desk) => desk.feed({ type: "challenge", id: desk.time })),
  ...Object.fromEntries(["other", "failed", "abandoned"].map((how) => [how, open((desk) => desk.end(how))])),
};
const COMMON = ["request and prompt", "password", "enter", "wait 900", `screen ${ON}`, "unlock"];
const scripts = fc.array(fc.constantFrom(...Object.keys(ACTS), ...COMMON, ...COMMON), {
  maxLength: 60,
  size: "max",
});

/** Returns the faults of one script, and notes the moves that it has made. */
function play(script, settings, moves, sent) {
  const desk = new Desk({ screens: 2, ...settings });
  const checksLayers = settings.compositor === "niri" && settings.told && !settings.floating;
  const faults = [];
  const answered = new Set();
  const seen = new Set();
  const presses = new Map();
  let typedAt = -Infinity;
  let touched;
  let pressedBehindLock = false;
  let windowFrames = 0;
  let enterUnderLauncher = false;
  let judged = 0;
  let confirmations = 0;

  desk.onStep = (event, before) => {
    const { view, facts, time } = desk;
    if (view.phase !== before.phase) moves.add(`${before.phase} ${view.phase}`);
    if (event.type === "frame") windowFrames++;
    if (!view.windowUp) windowFrames = 0;
    if (view.seen && windowFrames < 4) faults.push("seen before its frames");
    if (view.wantsKeyboard && windowFrames < 4 && (settings.compositor === "sway" || !settings.told))
      faults.push("claimed early where a lock screen may lose the keyboard");
    if (event.type === "press") enterUnderLauncher = event.press === "enter" && desk.overlaid;
    if (event.type === "request" && !facts?.confirming) confirmations++;
    if (event.type === "frame" && desk.period === ON && desk.focused && !desk.locked) seen.add(facts?.cookie);
    if (event.type === "press")
      presses.set(facts?.cookie, (presses.get(facts?.cookie) ?? 0) + (event.press === "enter" ? 1 : 2));
    if (event.type === "press") pressedBehindLock = desk.locked;
    if (event.type === "challenge") touched = { locked: desk.locked, period: desk.period };
    if (event.type === "edited" || event.type === "key") typedAt = time;
    if (["press", "dismiss", "monitorGone", "settings"].includes(event.type) || !desk.focused)
      typedAt = -Infinity;
    if (before.wantsKeyboard && !view.wantsKeyboard && time < typedAt + PAUSE_MS)
      faults.push("let go under someone's fingers");

    for (const { type, keys, drawn, observed, locked, period } of desk.sent.slice(judged)) {
      sent.push({ type, locked });
      if (type === "cancel") continue;
      if (type === "prove") {
        const vouched = drawn || judgeProof({ drawn, observed }) === "lit";
        if (vouched && (touched.locked || (touched.period !== ON && period !== ON)))
          faults.push("vouched for a touch unseen");
        continue;
      }
      if (checksLayers && enterUnderLauncher && desk.overlaid)
        faults.push("sent what was meant for a launcher");
      const question = `${facts.cookie} ${facts.prompt?.id ?? `confirmation ${confirmations}`}`;
      if (answered.has(question)) faults.push("answered twice");
      answered.add(question);
      if (keys.some((key) => key.locked)) faults.push("sent a lock screen's key");
      const strays = ({ facts: then, at = facts.prompt.text }) =>
        then.cookie !== facts.cookie || then.identity !== facts.identity || at !== facts.prompt.text;
      if (keys.some(strays)) faults.push("sent to another prompt");
      if (!seen.has(facts.cookie) && presses.get(facts.cookie) < 2) faults.push("sent unseen on one Enter");
      // The act is the press, not the moment at which it leaves the dialog, which may be a few frames later.
      if (keys.length === 0 && pressedBehindLock) faults.push("granted behind a lock");
    }
    judged = desk.sent.length;
  };
  for (const act of script) ACTS[act](desk);
  if (desk.facts) desk.end();
  desk.screen = ON;
  desk.closeLauncher().unlock().wait(20_000);
  // A card whose caller gave up waits for its keyboard for longer.
  if (desk.view.windowUp) desk.wait(desk.focused ? 0 : 3_600_000);
  if (desk.view.wakeIn !== -1 || desk.view.windowUp || desk.catcher) faults.push("stayed with no request");
  return faults;
}

const moves = new Set();

test.each(Object.keys(MODELS))(
  "on %s it never lets go under someone's fingers, and sends no lock screen's key, nothing twice or astray, and nothing unseen",
  async (compositor) => {
    const types = new Set();
    await holds(scripts, fc.nat(7), (script, kind) => {
      const settings = { compositor, told: kind !== 6, floating: kind === 7 };
      const sent = [];
      expect(play(script, settings, moves, sent)).toEqual([]);
      for (const { type } of sent) types.add(type);
    });
    expect([...types].sort()).toEqual(["cancel", "confirm", "prove", "submit"]);
  },
);

test("those runs have made every move in the chart", () => {
  const charted = Object.entries(CHART).flatMap(([from, causes]) =>
    Object.values(causes).map((to) => `${from} ${to}`),
  );
  expect(charted.filter((move) => !moves.has(move))).toEqual([]);
});

test("an Allow that was pressed on a seen card counts, though a lock falls before it has left the dialog", () => {
  const script = [
    "request",
    "word",
    "confirm",
    "key",
    "stall",
    "enter",
    `screen ${DIM}`,
    "lock unnoticed",
    "password",
  ];
  const sent = [];
  expect(play(script, { compositor: "sway", told: true }, new Set(), sent)).toEqual([]);
  expect(sent).toMatchObject([{ type: "confirm", locked: true }]);
});
