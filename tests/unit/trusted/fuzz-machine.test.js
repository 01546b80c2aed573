import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { wordsFor } from "../../../src/describe/language/failures.ts";
import { outgoingSchemas } from "../../../src/trusted/ipc/outgoing.ts";
import { updates } from "../../../src/trusted/ipc/updates.ts";
import { holds } from "../fuzz-settings.js";
import { play, scripts } from "./fuzz-world.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const { toFrontend } = outgoingSchemas();
const words = wordsFor(() => false);
const BRACKETS = { show_auth_dialog: "(", authorization_result: ")" };
const granted = (callers) => callers.filter(({ replies }) => replies[0] === "granted");

const PROPERTIES = {
  "any order of events gives one reply, closes each conversation once, and leaves no timer"(world) {
    const { callers, conversations, queue } = world;
    expect(callers.map(({ replies }) => replies.length)).toEqual(callers.map(() => 1));
    expect(conversations.map(({ closes }) => closes)).toEqual(conversations.map(() => 1));
    expect([queue.size, queue.shown, vi.getTimerCount()]).toEqual([0, null, 0]);
  },

  "nothing is granted without PAM's success and an act made while this request was seen"({ callers }) {
    expect(granted(callers).filter(({ act }) => !act)).toEqual([]);
  },

  "each answer is wiped, and goes at most once, to the prompt that it was typed for"({
    answers,
    deliveries,
  }) {
    expect(answers.filter(({ bytes }) => bytes.some(Boolean))).toEqual([]);
    expect(new Set(deliveries.map(({ text }) => text)).size).toBe(deliveries.length);
    for (const { text, prompt, caller } of deliveries) {
      const typed = answers.find((answer) => answer.text === text);
      expect([prompt, caller === typed.caller]).toEqual([typed.prompt, true]);
    }
  },

  "frontends get valid messages, and one result for each request shown"({ sent }) {
    expect(sent.filter((message) => !toFrontend.safeParse(message).success)).toEqual([]);
    expect(sent.map(({ type }) => BRACKETS[type] ?? ".").join("")).toMatch(/^(\(\.*\))+$/);
  },
};

function playToFrontend(script) {
  const sent = [];
  let screen;
  const world = play(script, ({ shown }) => {
    if (!shown) return;
    const next = { request: shown, waiting: 0 };
    sent.push(...updates(screen, next, words));
    screen = shown.outcome ? undefined : next;
  });
  return Object.assign(world, { sent });
}

// One test for all, since it is playing a script that takes the time.
test("every script keeps each property, and some reach each kind of grant and a second conversation", async () => {
  const reached = new Set();
  await holds(scripts, (script) => {
    const world = playToFrontend(script);
    for (const check of Object.values(PROPERTIES)) check(world);
    for (const { act } of granted(world.callers)) reached.add(act);
    if (world.conversations.some(({ second }) => second)) reached.add("second conversation");
    if (world.restarted) reached.add("restart");
  });
  expect([...reached].sort()).toEqual([
    "answer",
    "click",
    "password behind a lock",
    "restart",
    "second conversation",
    "touch",
  ]);
});
