import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { adviceFor } from "../../../src/describe/language/advice.ts";
import { failureCode } from "../../../src/describe/language/failures.ts";
import { FINGER_CUE, KEY_CUE, PROMPT, Rig, UNASKED } from "./rig.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const notice = (text) => ({ ...KEY_CUE, text });

function seen({ policy, plan } = {}) {
  const rig = new Rig(policy);
  Object.assign(rig.plan, plan);
  const shell = rig.connect("window");
  const { replies } = rig.add();
  const { registry } = rig.queue;
  registry.report(shell, { seen: true });
  return Object.assign(rig, {
    shell,
    says: (...events) => events.forEach((event) => rig.pam.emit(event)),
    proves: (proof) => registry.prove(shell, shell.challenge, { drawn: proof === "drawn" }),
    reports: (isSeen) => registry.report(shell, { seen: isSeen }),
    result: () => replies[0] ?? rig.queue.shown.state,
    types(text) {
      const { handle, prompt, offer } = rig.queue.shown;
      const bytes = Buffer.from(text);
      rig.queue.answer(handle, bytes, (prompt ?? offer.prompt).id);
      return bytes;
    },
  });
}

test.each([
  ["Please touch the FIDO authenticator.", "granted"],
  ["Swipe your right index finger across the fingerprint reader", "granted"],
  ["Place your left thumb on Goodix MOC", "granted"],
  ["Swipe was too short, try again", "granted"],
  ["Your finger was not centered, try touching the sensor again", "granted"],
  ["Remove your finger, and try swiping your finger again", "granted"],
  ["Drück drauf", "granted"],
  ["Verification timed out", "WAITING_FOR_CONFIRMATION"],
  ["Failed to match fingerprint", "WAITING_FOR_CONFIRMATION"],
  ["Do not touch the device", "WAITING_FOR_CONFIRMATION"],
  ["Identified face as demo", "WAITING_FOR_CONFIRMATION"],
])("a success after the last word '%s' is %s", (text, result) => {
  const rig = seen({ plan: { keyCues: ["Drück drauf"] } });
  rig.says(KEY_CUE, notice(text), UNASKED);
  rig.proves("drawn");
  expect(rig.result()).toBe(result);
});

test.each([true, false])("with confirm_silent_success = %s, a touch waits for fresh proof", (confirm) => {
  const after = (act) => {
    const rig = seen({ policy: { confirmSilentSuccess: confirm } });
    rig.says(FINGER_CUE, UNASKED);
    act(rig);
    return rig.result();
  };
  expect(after((rig) => rig.reports(true))).toBe("AUTHENTICATING");
  expect(after((rig) => rig.proves("drawn"))).toBe("granted");
  expect(after((rig) => rig.proves("doubted"))).toBe("WAITING_FOR_CONFIRMATION");
  expect(after((rig) => rig.reports(false))).toBe("INITIATED");
  expect(after(() => vi.advanceTimersByTime(3000))).toBe("INITIATED");
});

test.each([
  ["drawn", "granted"],
  ["doubted", "WAITING_FOR_CONFIRMATION"],
])("a touch that comes a while after an answer, on a dialog that is %s, is %s", (proof, result) => {
  const rig = seen();
  rig.says(PROMPT);
  rig.types("secret");
  vi.advanceTimersByTime(2000);
  rig.says({ type: "SUCCESS", input: "guess" });
  rig.proves(proof);
  expect(rig.result()).toBe(result);
});

test("a legacy frontend proves nothing once a window has had the request", () => {
  const rig = seen();
  rig.connect("legacy");
  rig.queue.registry.leave(rig.shell);
  rig.says(KEY_CUE, UNASKED);
  expect(rig.result()).toBe("WAITING_FOR_CONFIRMATION");
});

test("a terminal that can't tell does not overrule a hidden window, nor an unfocused one a legacy dialog", () => {
  const rig = seen();
  rig.queue.registry.report(rig.connect("terminal"), {});
  rig.reports(false);
  expect(rig.open).toEqual([]);

  const old = new Rig();
  const terminal = old.connect("terminal");
  old.connect("legacy");
  old.add();
  old.queue.registry.report(terminal, { seen: false });
  expect(old.open).toHaveLength(1);
});

test("one window has a request, and a legacy frontend that takes its keyboard is suppressed", () => {
  const rig = seen();
  const others = [rig.connect("window"), rig.connect("legacy")];
  expect(others.map(({ suppressed }) => suppressed)).toEqual([true, false]);
  rig.queue.registry.report(rig.shell, { seen: false, displaced: true });
  expect(others.map(({ suppressed }) => suppressed)).toEqual([true, true]);
});

const KEY = { opensWith: "FIDO", password: { FIDO: "instead" } };

test("a password typed beside a key is held for pam_unix's prompt", () => {
  const rig = seen({ plan: KEY });
  rig.says(KEY_CUE);
  rig.types("secret");
  expect(rig.queue.shown).toMatchObject({ offer: { status: "held" } });
  expect(adviceFor(rig.queue.shown)).toEqual(["held_for_key"]);
  rig.says(PROMPT);
  expect(rig.conversations.map(({ answers }) => answers)).toEqual([["secret"]]);
});

test.each([
  ["a PIN prompt", (rig) => rig.says({ ...PROMPT, text: "Please enter the PIN: " }, PROMPT)],
  ["a touch", (rig) => rig.says(UNASKED)],
  ["a lock", (rig) => rig.reports(false)],
  ["a dismissal", (rig) => rig.queue.dismissAll("gone")],
])("a held password is wiped by %s", (_, act) => {
  const rig = seen({ plan: KEY });
  const bytes = rig.types("secret");
  act(rig);
  expect([bytes.some(Boolean), rig.pam.answers]).toEqual([false, []]);
});

test.each([
  ["wrong_answer", ["Password: "], [], "wrong_answer"],
  ["wrong_answer", ["One-time password (OATH) for `demo': "], [], "wrong_code"],
  ["wrong_answer", ["Password: ", "Verification code: "], [], "wrong_password_or_code"],
  ["wrong_answer", ["Your favourite colour: "], [], "answer_refused"],
  ["key_failed", ["Please enter the PIN: "], [], "wrong_pin"],
  ["key_failed", ["Please enter the PIN: "], ["Please touch the device."], "key_failed"],
  ["wrong_answer", ["Password: "], ["Home of user demo is currently absent, please plug in"], "home_failed"],
])("%s after %j and %j is worded as %s", (code, asked, pamSaid, worded) => {
  expect(failureCode({ code, asked, pamSaid }, () => false)).toBe(worded);
});
