import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { judgeGaze, judgeHowdy } from "../../../src/commands/doctor/check-face.ts";
import { adviceFor, noticesFor } from "../../../src/describe/language/advice.ts";
import { howdysEnter } from "../../../src/trusted/pam/traits.ts";
import { forecast } from "../../../src/trusted/pam/forecast.ts";
import { UNKNOWN_OPTIONS } from "../../../src/trusted/pam/stack.ts";
import { DISTRIBUTIONS } from "./pam-distributions.js";
import { DEMO, readFiles, readRules } from "./pam-rig.js";
import { FINGER_CUE, PROMPT, Rig, WRONG } from "./rig.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const HOWDY = { module: "pam_howdy", args: [] };
const ANSWERED = { type: "SUCCESS", input: "guess" };
const notice = (text) => ({ ...FINGER_CUE, text });
const GAZE_WAITS = notice("Face Verified. Press Enter to confirm.");
const settings = (options) => new Map(Object.entries(options));

function looking({ howdysEnter, ...camera }, policy) {
  const rig = new Rig(policy);
  rig.plan = {
    ...rig.plan,
    emptyFails: true,
    face: { howdysEnter },
    camera: { first: true, orPassword: true, asksToo: false, ...camera },
  };
  rig.connect();
  const { replies } = rig.add();
  return Object.assign(rig, {
    says: (...events) => events.forEach((event) => rig.pam.emit(event)),
    types: (text) => rig.queue.answer(rig.queue.shown.handle, Buffer.from(text)),
    result: () => replies[0] ?? rig.queue.shown.state,
    cued: () => adviceFor(rig.queue.shown).includes("look_at_camera"),
  });
}

test.each(DISTRIBUTIONS)("on %s, the password stands in for a face that comes first", (_, files) => {
  for (const module of ["pam_gaze.so", "pam_howdy.so", "pam_python.so /lib/security/howdy/pam.py"]) {
    const faceUnder = (control) => forecast(DEMO, readFiles(files(`${control} ${module}`)), DEMO).camera;
    expect(faceUnder("sufficient")).toMatchObject({ first: true, orPassword: true });
    expect(faceUnder("required")).toMatchObject({ first: true, orPassword: false });
  }
});

test("another script of pam_python's is no face", () => {
  expect(forecast(DEMO, readRules("sufficient pam_python.so /opt/other.py"), DEMO).camera).toBeUndefined();
});

test.each([
  [{ workaround: "off" }, "never"],
  [{ workaround: "native" }, "never"],
  [{ workaround: "input", no_confirmation: "false" }, "and announces the match"],
  [{ workaround: "input", no_confirmation: "true" }, "silently"],
  [{ device_path: "/dev/video0" }, "silently"],
  [{ [UNKNOWN_OPTIONS]: "" }, "silently"],
  [{}, "and announces the match"],
])("with the settings %j, Howdy presses Enter: %s", (options, expected) => {
  expect(howdysEnter(HOWDY, settings(options))).toBe(expected);
});

test.each([
  [true, {}],
  [true, {}, notice("Attempting facial authentication")],
  [true, { first: false }, FINGER_CUE, notice("Please look at the camera or enter password")],
  [true, { asksToo: true }, PROMPT],
  [false, { first: false }],
  [false, {}, PROMPT],
  [false, {}, FINGER_CUE],
  [false, {}, notice("Face not detected. Enter your password.")],
  [false, {}, { type: "SUCCESS", input: "none" }],
])("the card says to look at the camera: %s (%#)", (expected, face, ...said) => {
  const rig = looking(face);
  rig.says(...said);
  expect(rig.cued()).toBe(expected);
});

test.each([
  ["never", "secret", [], "granted"],
  ["never", "", [], "WAITING_FOR_CONFIRMATION"],
  ["and announces the match", "secret", [], "granted"],
  ["and announces the match", "", [], "WAITING_FOR_CONFIRMATION"],
  ["and announces the match", "sec", [notice("Identified face as demo")], "WAITING_FOR_CONFIRMATION"],
  ["silently", "sec", [], "WAITING_FOR_CONFIRMATION"],
])("beside a Howdy that presses Enter (%s), a success after %j and %j is %s", (enter, text, said, result) => {
  const rig = looking({ howdysEnter: enter });
  rig.says(PROMPT);
  rig.types(text);
  rig.says(...said, ANSWERED);
  expect(rig.result()).toBe(result);
});

test("Gaze's call to look at the camera is withdrawn by its verdict", () => {
  const rig = looking({});
  rig.says(notice("Please look at the camera or enter password"), notice("Face Verified."));
  expect(noticesFor(rig.queue.shown).map(({ text }) => text)).toEqual(["Face Verified."]);
});

test("beside Howdy's Enter, only the first empty answer can cost an attempt", () => {
  const rig = looking({ howdysEnter: "and announces the match" });
  rig.says(PROMPT);
  expect(rig.queue.shown.hints.emptyFails).toBe(false);
  rig.types("");
  rig.says(WRONG, PROMPT);
  expect(rig.queue.shown.hints.emptyFails).toBe(true);
});

test.each([true, false])(
  "Gaze's own confirmation becomes ours, with confirm_silent_success = %s",
  (confirm) => {
    const rig = looking({}, { confirmSilentSuccess: confirm });
    rig.says(PROMPT, GAZE_WAITS);
    rig.types("crosses ours");
    rig.says(ANSWERED);
    expect([rig.pam.answers, rig.result()]).toEqual([[""], "WAITING_FOR_CONFIRMATION"]);
  },
);

test("the agent answers no other prompt, and does not go round on a failure", () => {
  const pin = looking({});
  pin.says({ ...PROMPT, text: "PIN: " }, GAZE_WAITS);
  expect(pin.pam.answers).toEqual([]);
  const refused = looking({});
  refused.says(PROMPT, GAZE_WAITS, WRONG);
  expect([refused.result(), refused.conversations.length]).toEqual(["denied", 1]);
});

test.each([
  ["ok", { device_path: "/dev/null", workaround: "off" }, /looks through/],
  ["fault", { device_path: "none", workaround: "off" }, /not there/],
  ["warning", { device_path: "/dev/null", workaround: "input" }, /uinput.*even the password/],
  ["warning", { [UNKNOWN_OPTIONS]: "" }, /can't be read/],
  ["warning", {}, /not found/],
])("doctor's verdict on Howdy is %s with %j", (status, options, detail) => {
  expect(judgeHowdy(HOWDY, settings(options))).toMatchObject({
    status,
    detail: expect.stringMatching(detail),
  });
});

test("doctor wants a camera for Gaze", () => {
  expect([judgeGaze(true, ["video0"]).status, judgeGaze(true, ["null"]).status]).toEqual(["ok", "fault"]);
});
