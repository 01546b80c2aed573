// What a frontend is told, so that no slip costs a login.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { adviceFor } from "../../../src/describe/language/advice.ts";
import { failureCode, wordsFor } from "../../../src/describe/language/failures.ts";
import { messageFor } from "../../../src/describe/language/messages.ts";
import { lacksPeerPidfd } from "../../../src/describe/sandbox/kernel.ts";
import { forecast } from "../../../src/trusted/pam/forecast.ts";
import { DEMO, readRules, REMOTE } from "./pam-rig.js";
import { FINGER_CUE, PROMPT, Rig, WRONG } from "./rig.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const READER = { opensWith: "FINGERPRINT", password: { FINGERPRINT: "instead" } };
const TIMED_OUT = { ...FINGER_CUE, text: "Verification timed out" };
const left = (failuresLeft) => ({ failuresLeft, until: 0 });

function shown(plan, lockout, ...events) {
  const rig = new Rig();
  Object.assign(rig, { plan: { ...rig.plan, emptyFails: true, ...plan }, lockout });
  rig.connect();
  rig.add();
  for (const event of events) rig.pam.emit(event);
  return rig;
}

test.each([
  [true, DEMO, "required pam_unix.so nullok"],
  [true, DEMO, "sufficient pam_fprintd.so", "required pam_unix.so"],
  [true, DEMO, "sufficient pam_oath.so", "required pam_unix.so"],
  [true, DEMO, "sufficient pam_unix.so", "sufficient pam_sss.so"],
  [false, REMOTE, "sufficient pam_unix.so", "sufficient pam_sss.so"],
  [false, DEMO, "sufficient pam_unix.so", "sufficient pam_fprintd.so"],
  [false, DEMO, "sufficient pam_unix.so", "sufficient pam_gaze.so retry"],
  [false, DEMO, "sufficient pam_krb5.so", "required pam_unix.so"],
  [false, DEMO, "required pam_never_heard_of.so"],
])("an empty password can only fail: %s (%#)", (expected, account, ...rules) => {
  expect(forecast(account, readRules(...rules), account).emptyFails).toBe(expected);
});

test("another module's prompt, and the prompt that starts a reader, take an empty answer", () => {
  const other = shown({}, left(3), { ...PROMPT, text: "Verification code: " });
  expect(other.queue.shown.hints).toEqual({ emptyFails: false, typeAhead: false });
  expect(shown({ ...READER, hasBrokenOffBefore: true }, left(2)).queue.shown.hints.emptyFails).toBe(false);
});

test("beside a reader, the warning comes with the offer that follows a wrong password", () => {
  const rig = shown(READER, left(2), FINGER_CUE);
  const { handle, offer, hints } = rig.queue.shown;
  expect([adviceFor(rig.queue.shown), hints.typeAhead]).toEqual([[], true]);
  rig.queue.answer(handle, Buffer.from("wrong"), offer.prompt.id);
  rig.lockout = left(1);
  rig.pam.emit(WRONG);
  expect(rig.queue.shown).toMatchObject({
    offer: { status: "open" },
    hints: { typeAhead: false },
  });
  expect(adviceFor(rig.queue.shown)).toEqual(["failure_will_lock"]);
});

test.each([
  ["free", READER, left(1), FINGER_CUE, TIMED_OUT],
  ["free", {}, left(undefined), FINGER_CUE, TIMED_OUT],
  ["counted", { ...READER, countsBreakOff: true }, left(3), FINGER_CUE, TIMED_OUT],
  [undefined, { ...READER, countsBreakOff: true }, left(2), FINGER_CUE, TIMED_OUT],
  [undefined, { ...READER, countsBreakOff: true }, left(undefined), FINGER_CUE, TIMED_OUT],
  ["free", READER, { failuresLeft: 0, until: Infinity }, FINGER_CUE, TIMED_OUT],
  [undefined, { password: { FINGERPRINT: "as_well" } }, left(3), FINGER_CUE],
  [undefined, READER, left(3)],
])("the reader's restart is %s (%#)", (expected, plan, lockout, ...said) => {
  expect(shown(plan, lockout, ...said, PROMPT).queue.shown.hints.reader).toBe(expected);
});

test("a restart closes the old conversation, and offers the password anew", () => {
  const { queue, conversations } = shown(READER, left(3), FINGER_CUE, TIMED_OUT, PROMPT);
  const { handle, prompt } = queue.shown;
  queue.restartReader(handle);
  expect(conversations.map(({ closes }) => closes)).toEqual([1, 0]);
  expect(queue.shown).toMatchObject({
    notices: [],
    prompt: null,
    failedAttempts: 0,
    offer: { status: "open" },
  });
  expect(() => queue.answer(handle, Buffer.from("late"), prompt.id)).toThrow(/prompt_id/);
});

test("a stack that refuses a locked account without asking says until when", () => {
  vi.setSystemTime(new Date(2030, 0, 2, 14, 0, 30));
  const rig = shown({}, { failuresLeft: 0, until: Date.now() + 600_000 });
  let last;
  rig.queue.subscribe((request) => (last = request ?? last));
  rig.pam.emit({ ...WRONG, input: "none" });
  expect(wordsFor(() => false).problem(last)).toEqual({
    code: "account_locked",
    message: expect.stringContaining("until 14:11."),
  });
  expect(messageFor("locked", Date.now() + 86_400_000)).toContain("until 2030-01-03 14:01.");
  expect(messageFor("locked", Infinity)).toContain("until an administrator");
});

test.each([
  ["6.4.16-arch1", "old_kernel"],
  ["5.15.0", "old_kernel"],
  ["6.5.0", "pam_refused"],
  ["6.12.1", "pam_refused"],
  ["7.0.0", "pam_refused"],
])("on Linux %s, a helper that fails with no word is %s", (kernel, code) => {
  const problem = { code: "pam_refused", cause: "", asked: [], pamSaid: [] };
  expect(
    failureCode(
      problem,
      () => false,
      () => lacksPeerPidfd(kernel),
    ),
  ).toBe(code);
});
