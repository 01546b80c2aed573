import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { DESCRIPTION } from "../../../src/commands/preview/scenarios.ts";
import { methodOfNotice, methodOfPrompt } from "../../../src/trusted/auth/method.ts";
import { KEY_CUE, PROMPT, Rig, UNASKED, WRONG } from "./rig.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function shown(policy) {
  const rig = new Rig(policy);
  rig.connect();
  return Object.assign(rig, rig.add());
}

function guess({ pam, queue }, failure = WRONG) {
  pam.emit(PROMPT);
  queue.answer(queue.shown.handle, Buffer.from("guess"));
  pam.emit(failure);
}

test("switching identity does not hand back used attempts", () => {
  const rig = shown({ maxAttempts: 2 });
  guess(rig);
  rig.queue.selectIdentity(rig.queue.shown.handle, 0);
  guess(rig);
  expect(rig.replies).toEqual(["denied"]);
});

test("a key that fails after a bare Enter uses up no attempt", () => {
  const rig = shown({ maxAttempts: 1 });
  guess(rig, { ...WRONG, input: "keypress" });
  expect([rig.replies, rig.queue.shown.failedAttempts, rig.open.length]).toEqual([[], 0, 1]);
});

test("each answer starts the timeout afresh", () => {
  const rig = shown();
  vi.advanceTimersByTime(299_000);
  guess(rig);
  vi.advanceTimersByTime(299_000);
  expect(rig.replies).toEqual([]);
  vi.advanceTimersByTime(1000);
  expect(rig.replies).toEqual(["dismissed"]);
});

test("a request that waited its turn gets the whole timeout on screen", () => {
  const rig = shown();
  const second = rig.add();
  vi.advanceTimersByTime(299_000);
  rig.queue.dismiss(rig.queue.shown.handle);
  vi.advanceTimersByTime(299_000);
  expect(second.replies).toEqual([]);
});

function touch({ pam }) {
  pam.emit(KEY_CUE);
  pam.emit(UNASKED);
}

function failThenLockAndUnlock(rig) {
  rig.pam.emit(PROMPT);
  rig.queue.answer(rig.queue.shown.handle, Buffer.from("wrong"));
  rig.pam.emit(WRONG);
  for (const locked of [true, false]) rig.queue.setLocked(locked);
}

test.each([
  ["another request left the screen", (rig) => rig.ticket.dismiss("the caller went away")],
  ["the request before it was granted", touch],
  ["an unlock", failThenLockAndUnlock],
])("a touch just after %s needs confirming, and a later one does not", (_, act) => {
  const stateAfter = (ms) => {
    const rig = shown();
    rig.add();
    act(rig);
    const { caller } = rig.pam;
    vi.advanceTimersByTime(ms);
    touch(rig);
    return caller.replies[0] ?? rig.queue.shown.state;
  };
  expect([stateAfter(100), stateAfter(3000)]).toEqual(["WAITING_FOR_CONFIRMATION", "granted"]);
});

test.each([
  [[{ code: "shell" }], 100, "WAITING_FOR_CONFIRMATION"],
  [[{ code: "shell" }], 3000, "granted"],
  [[], 100, "granted"],
])("a touch just after a new warning needs confirming: %j, %d ms later", (warnings, ms, outcome) => {
  const rig = shown();
  rig.ticket.amend({ summary: { warnings } });
  vi.advanceTimersByTime(ms);
  touch(rig);
  expect(rig.replies[0] ?? rig.queue.shown.state).toBe(outcome);
});

test.each([
  [[], "granted"],
  [[{ code: "changeable_program" }], "WAITING_FOR_CONFIRMATION"],
])("PAM takes no answer and no touch while a warning may still come: %j", (warnings, outcome) => {
  const rig = new Rig();
  rig.connect();
  const { ticket, replies } = rig.add({ described: false });
  ticket.amend({ summary: { warnings: [], checking: true } });
  ticket.describe(DESCRIPTION);
  vi.advanceTimersByTime(1000);
  expect([rig.queue.shown.state, rig.conversations]).toEqual(["INITIATED", []]);
  ticket.amend({ summary: { warnings, checking: false } });
  touch(rig);
  expect(replies[0] ?? rig.queue.shown.state).toBe(outcome);
});

test("what describes a request can't amend it into a grant", () => {
  const rig = shown();
  rig.pam.emit(UNASKED);
  const { handle } = rig.queue.shown;
  rig.ticket.amend({ outcome: "granted", state: "COMPLETED", handle: "another" });
  expect(rig.replies).toEqual([]);
  expect(rig.queue.shown).toMatchObject({ state: "WAITING_FOR_CONFIRMATION", handle });
});

test("a timeout of 0 sets no timer", () => {
  shown({ timeoutMs: 0 });
  expect(vi.getTimerCount()).toBe(0);
});

test.each([
  ["Password: ", "PASSWORD"],
  ["Verification code: ", "PASSWORD"],
  ["Please enter the PIN: ", "FIDO"],
  ["Insert your U2F device, then press ENTER.", "FIDO"],
  ["Password or swipe finger: ", "PASSWORD"],
])("the prompt '%s' is drawn as %s", (text, method) => {
  expect(methodOfPrompt(text)).toBe(method);
});

test.each([
  ["Please touch the device.", "FIDO"],
  ["Touch the fingerprint reader", "FINGERPRINT"],
  ["Legen Sie Ihren Finger auf den Leser", "FINGERPRINT"],
  ["The account is locked due to 3 failed logins.", "NONE"],
])("the notice '%s' is drawn as %s", (text, method) => {
  expect(methodOfNotice(text)).toBe(method);
});

test.each([
  [undefined, 1],
  [{ howdysEnter: undefined }, 0],
])(
  "under a launcher, with the face module %o, %i conversations go on waiting at their prompt",
  (face, open) => {
    const rig = new Rig();
    rig.plan = { ...rig.plan, face };
    const window = rig.connect("window");
    rig.add();
    rig.queue.registry.report(window, { seen: true });
    rig.pam.emit(PROMPT);
    rig.queue.registry.report(window, { seen: false, displaced: true });
    expect(rig.open).toHaveLength(open);
  },
);
