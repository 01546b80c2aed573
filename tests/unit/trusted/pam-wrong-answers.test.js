import { expect, test } from "vitest";
import { couldPassOnWrongAnswers, cueProvesWrongPassword } from "../../../src/trusted/pam/wrong-answers.ts";
import { DEMO, readRules, REMOTE } from "./pam-rig.js";

const FINGER = { text: "Place your finger on the reader", method: "FINGERPRINT" };
const KEY = { text: "Please touch the device.", method: "FIDO" };
const UNIX = "sufficient pam_unix.so";
const READER = "sufficient pam_fprintd.so";

test.each([
  [true, FINGER, DEMO, UNIX, READER],
  [true, KEY, DEMO, UNIX, "sufficient pam_u2f.so cue"],
  [true, KEY, DEMO, UNIX, `optional pam_echo.so ${KEY.text}`, "sufficient pam_exec.so /key"],
  [true, FINGER, DEMO, "[success=1 default=ignore] pam_unix.so", READER, "required pam_permit.so"],
  [false, FINGER, DEMO, "required pam_unix.so", "required pam_fprintd.so"],
  [false, FINGER, DEMO, READER, "required pam_unix.so"],
  [false, FINGER, DEMO, "required pam_shells.so", UNIX, READER],
  [false, FINGER, DEMO, "optional pam_never_heard_of.so", UNIX, READER],
  [false, FINGER, DEMO, "sufficient pam_krb5.so", READER],
  [false, FINGER, REMOTE, UNIX, READER, "sufficient pam_sss.so use_first_pass"],
])("the cue proves that the password was wrong: %s (%#)", (expected, cue, account, ...rules) => {
  expect(cueProvesWrongPassword(cue, readRules(...rules), account)).toBe(expected);
});

test.each([
  [false, ["Password: "], false, "required pam_unix.so"],
  [false, ["Password: "], false, READER, "required pam_unix.so"],
  [false, ["Password: "], true, "required pam_unix.so", "required pam_u2f.so cue"],
  [false, ["Password: "], false, UNIX, READER],
  [true, ["Password: "], true, UNIX, READER],
  [true, ["Password: "], false, UNIX, "sufficient pam_u2f.so"],
  [true, ["Password: "], false, UNIX, "sufficient pam_howdy.so"],
  [false, ["Please enter the PIN: "], true, "sufficient pam_u2f.so cue", "required pam_unix.so"],
  [true, ["Please enter the PIN: "], true, "sufficient pam_u2f.so cue", READER, "required pam_unix.so"],
  [false, ["Password: "], false, "required pam_never_heard_of.so"],
  [true, ["Password: "], true, "sufficient pam_never_heard_of.so", READER],
])(
  "wrong answers could have passed: %s, after %j, with a later message: %s (%#)",
  (expected, asked, spoke, ...rules) => {
    expect(couldPassOnWrongAnswers(asked, spoke, readRules(...rules), DEMO)).toBe(expected);
  },
);
