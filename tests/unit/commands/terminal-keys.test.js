import { emitKeypressEvents } from "node:readline";
import { PassThrough } from "node:stream";
import { afterEach, expect, test, vi } from "vitest";
import { keyDecoder } from "../../../src/commands/terminal/keyboard.ts";
import { Typing } from "../../../src/commands/terminal/typing.ts";
import { Waking } from "../../../src/commands/terminal/waking.ts";

afterEach(() => vi.useRealTimers());

const PASSWORD = { id: 2, text: "Password: ", forPassword: true, emptyFails: true, typeAhead: true };
const PIN = { id: 3, text: "PIN: ", forPassword: false, emptyFails: false, typeAhead: false };
const answer = (response, promptId = 2) => ({ type: "answer", promptId, response });

/** A request has just been shown. Keys come 100 ms apart, and "\r" is Enter. */
function user() {
  const typing = new Typing();
  const steps = [];
  let now = 10_000;
  const note = (step) => step && steps.push(step);
  typing.requestShown(now);
  return {
    typing,
    steps,
    now: () => now,
    waits: (ms) => (now += ms),
    asked: (prompt) => note(typing.ask({ prompt, echo: !prompt }, now)),
    types(keys) {
      for (const key of keys)
        if (key === "\r") note(typing.enter((now += 100)));
        else typing.text(key, (now += 100));
    },
  };
}

test.each([
  ["can only fail", {}, []],
  ["may succeed", { emptyFails: false }, [answer("")]],
  ["restarts the reader", { reader: "free" }, [{ type: "restart_reader" }]],
])("three empty Enters at a question where one %s", (_, hints, expected) => {
  const { asked, types, steps } = user();
  asked({ ...PASSWORD, ...hints });
  types("\r\r\r");
  asked({ ...PASSWORD, id: 4, ...hints });
  expect(steps).toEqual(expected);
});

test.each([
  ["right\r", "right"],
  ["right\r\r\r", "right"],
  ["typo\rright\r", "right"],
])("%j, typed while a wrong password is checked, fires once", (keys, sent) => {
  const { asked, types, steps } = user();
  asked({ ...PASSWORD, id: 1 });
  types(`wrong\r${keys}`);
  asked({ ...PASSWORD, text: "Passwort: " });
  asked({ ...PASSWORD, id: 4 });
  expect(steps).toEqual([answer("wrong", 1), answer(sent)]);
});

test.each([
  ["\r", "ahead"],
  ["again\r", "again"],
])("where a kept Enter may not fire, %j sends %j", (keys, sent) => {
  const { asked, types, steps } = user();
  types("ahead\r");
  asked({ ...PASSWORD, typeAhead: false });
  expect(steps).toEqual([{ type: "needs_enter" }]);
  types(keys);
  expect(steps.at(-1)).toEqual(answer(sent));
});

test.each([
  ["another prompt", ({ asked }) => asked(PIN)],
  ["a confirmation", ({ asked }) => asked()],
  ["a lock", ({ typing, now }) => typing.interrupted(now())],
  ["another identity", ({ typing }) => typing.wipe()],
  ["another request", ({ typing, now }) => [typing.requestEnded(now(), false), typing.requestShown(now())]],
])("a kept password is wiped by %s", (_, happen) => {
  const rig = user();
  rig.types("secret\r");
  happen(rig);
  rig.asked(PASSWORD);
  expect([rig.steps, rig.typing.typed]).toEqual([[], ""]);
});

test("what is typed after a PIN is not taken for the password, nor the rest of one that a lock has cut", () => {
  const { asked, types, waits, steps, typing, now } = user();
  asked(PIN);
  types("1\r1234\r");
  asked(PASSWORD);
  waits(2000);
  types("sec");
  typing.interrupted(now());
  types("ret\r");
  expect(steps).toEqual([answer("1", 3), { type: "new_request" }]);
});

test.each([
  [2000, true, 4000],
  [1900, true, 0],
  [2000, false, 0],
])("after %i ms, abandoned: %s, keys are dropped for %i ms", (up, abandoned, held) => {
  const { typing, waits, now } = user();
  typing.requestEnded(waits(up), abandoned);
  expect(Math.max(0, typing.dropsUntil - now())).toBe(held);
  typing.startOver();
  expect(typing.dropsUntil).toBeLessThan(now());
});

test("a request that follows one whose caller gave up gets no password that was meant for that", () => {
  const { typing, waits, asked, types, steps } = user();
  typing.requestEnded(waits(25_000), true);
  typing.requestShown(waits(1500));
  asked(PASSWORD);
  types("secret\r");
  expect(steps).toEqual([{ type: "new_request" }]);
});

test.each([
  ["character", "one two🔑", "one two"],
  ["word", "one tw-o  ", "one "],
  ["word", "", ""],
  ["line", "one two", ""],
])("erasing a %s of %j leaves %j", (what, text, left) => {
  const { typing, types } = user();
  types(text);
  typing.erase(what);
  expect(typing.typed).toBe(left);
});

test.each([
  ["a\x17\x15\x7f\t\r", "a<word><line><character><tab><enter>"],
  ["\x1b[200~a\tb\nc\r\x1b[201~d\r", "a\tbd<enter>"],
  ["\x1b[200~a\x17\x1b[Ab\x1b[201~", "ab"],
  ["\x1b[200~a\x03\r", "a<interrupt><enter>"],
  ["\x1b[I\x1b[A\x1b[O", "<true><other><false>"],
])("the bytes %j are the keys %j", (bytes, keys) => {
  let heard = "";
  const named = (name) => (what) => (heard += name === "text" ? what : `<${what ?? name}>`);
  const input = new PassThrough();
  emitKeypressEvents(input);
  input.on("keypress", keyDecoder(new Proxy({}, { get: (_, name) => named(name) })));
  input.emit("data", Buffer.from(bytes));
  expect(heard).toBe(keys);
});

test("behind a lock, only a key since the lock wakes the terminal, and only once the typing pauses", () => {
  vi.useFakeTimers();
  const events = [];
  const waking = new Waking({ asleep: () => events.push("asleep"), woken: () => events.push("woken") });
  waking.takes("other");
  waking.setLocked(true);
  vi.advanceTimersByTime(60_000);
  for (let key = 0; key < 10; key++) {
    expect(waking.takes("other")).toBe(true);
    vi.advanceTimersByTime(200);
  }
  expect(events).toEqual(["asleep"]);
  vi.advanceTimersByTime(300);
  expect([events, waking.takes("enter")]).toEqual([["asleep", "woken"], false]);
});

test("a dialog that is only coming up costs the terminal no key and no line", () => {
  vi.useFakeTimers();
  const heard = vi.fn();
  const waking = new Waking({ asleep: heard, woken: heard });
  waking.setLocked(true);
  expect(waking.takes("other")).toBe(false);
  waking.setLocked(false);
  vi.runAllTimers();
  expect(heard).not.toHaveBeenCalled();
});
