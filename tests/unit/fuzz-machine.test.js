import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { wordsFor } from "../../src/explain/words.ts";
import { outgoingSchemas } from "../../src/schemas/outgoing.ts";
import { updates } from "../../src/ipc/updates.ts";
import { holds } from "./fuzz-settings.js";
import { play, scripts } from "./fuzz-world.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("any order of events gives one reply, closes each conversation once, and leaves no timer", () => {
  let pairs = 0;
  holds(scripts, (script) => {
    const { callers, conversations, queue } = play(script);
    pairs += conversations.filter(({ second }) => second).length;
    expect(callers.map(({ replies }) => replies.length)).toEqual(callers.map(() => 1));
    expect(conversations.map(({ closes }) => closes)).toEqual(conversations.map(() => 1));
    expect([queue.size, queue.shown, vi.getTimerCount()]).toEqual([0, null, 0]);
  });
  expect(pairs).toBeGreaterThan(0);
});

test("nothing is granted without PAM's success and an act made while this request was seen", () => {
  const acts = new Set();
  holds(scripts, (script) => {
    const granted = play(script).callers.filter(({ replies }) => replies[0] === "granted");
    expect(granted.filter(({ act }) => !act)).toEqual([]);
    for (const { act } of granted) acts.add(act);
  });
  expect([...acts].sort()).toEqual(["answer", "click", "touch"]);
});

test("each answer is wiped, and goes at most once, to the prompt that it was typed for", () => {
  holds(scripts, (script) => {
    const { answers, deliveries } = play(script);
    expect(answers.filter(({ bytes }) => bytes.some(Boolean))).toEqual([]);
    expect(new Set(deliveries.map(({ text }) => text)).size).toBe(deliveries.length);
    for (const { text, prompt, caller } of deliveries) {
      const typed = answers.find((answer) => answer.text === text);
      expect([prompt, caller === typed.caller]).toEqual([typed.prompt, true]);
    }
  });
});

test("frontends get valid messages, and one result for each request shown", () => {
  const { toFrontend } = outgoingSchemas();
  const words = wordsFor(() => false);
  holds(scripts, (script) => {
    let screen;
    let brackets = "";
    play(script, ({ shown }) => {
      if (!shown) return;
      const next = { request: shown, waiting: 0 };
      for (const message of updates(screen, next, words)) {
        expect(toFrontend.safeParse(message).success).toBe(true);
        brackets += { show_auth_dialog: "(", authorization_result: ")" }[message.type] ?? ".";
      }
      screen = shown.outcome ? undefined : next;
    });
    expect(brackets).toMatch(/^(\(\.*\))+$/);
  });
});
