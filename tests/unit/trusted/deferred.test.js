import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { deferredConversation, withPassword } from "../../../src/trusted/pam/deferred.ts";
import { PROMPT } from "./rig.js";

const AHEAD = { ...PROMPT, ahead: true };
let events, helper, conversation, answer, neverStarted;

beforeEach(() => {
  vi.useFakeTimers();
  [events, helper, answer] = [[], undefined, Buffer.from("secret")];
  neverStarted = vi.fn();
  const start = (emit) => (helper = { emit, answer: vi.fn(), close: vi.fn() });
  const emit = (event) => events.push(event);
  conversation = deferredConversation((password) => withPassword(password, start, emit), neverStarted, emit);
});
afterEach(() => vi.useRealTimers());

test("a dismissal never starts the helper", () => {
  conversation.close();
  expect([events, helper]).toEqual([[AHEAD], undefined]);
  expect(neverStarted).toHaveBeenCalledOnce();
});

test("the answer goes to the first prompt only", () => {
  conversation.answer(answer);
  helper.emit(PROMPT);
  helper.emit(PROMPT);
  expect(helper.answer.mock.calls).toEqual([[Buffer.from("secret")]]);
  expect(events).toEqual([AHEAD, PROMPT]);
});

test.each([
  { ...PROMPT, text: "PIN: " },
  { ...PROMPT, echo: true },
])("the answer is wiped when PAM opens with %o", (other) => {
  conversation.answer(answer);
  helper.emit(other);
  helper.emit(PROMPT);
  expect(helper.answer).not.toHaveBeenCalled();
  expect([answer.some(Boolean), events]).toEqual([false, [AHEAD, other, PROMPT]]);
});

test("a dismissed conversation whose prompt never comes is closed and wiped", () => {
  conversation.answer(answer);
  conversation.close();
  vi.runAllTimers();
  expect(helper.close).toHaveBeenCalledOnce();
  expect(answer.some(Boolean)).toBe(false);
});
