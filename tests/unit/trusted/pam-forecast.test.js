import { describe, expect, test } from "vitest";
import { canSucceedWithout, forecast } from "../../../src/trusted/pam/forecast.ts";
import { traitsOf } from "../../../src/trusted/pam/traits.ts";
import { couldPassWithoutTouch } from "../../../src/trusted/pam/unasked.ts";
import { arch, debian, DISTRIBUTIONS, fedora } from "./pam-distributions.js";
import { DEMO, readFiles, readRules, REMOTE, ROOT } from "./pam-rig.js";

const READER = "sufficient pam_fprintd.so";
const KEY = "sufficient pam_u2f.so cue";
const UNIX = "required pam_unix.so";
const FINGER = { text: "Place your finger on the reader", method: "FINGERPRINT" };
const TOUCH = { text: "Please touch the device.", method: "FIDO" };
const ECHO = `optional pam_echo.so ${TOUCH.text}`;
const EXEC = "sufficient pam_exec.so /bin/wait";

const foresee = (stack, account = DEMO) => forecast(account, stack, account);
const unasked = (stack, cue, account = DEMO) => couldPassWithoutTouch(account, cue, stack, account);

describe.each(DISTRIBUTIONS)("%s", (_, files, countsBreakOff) => {
  describe.each([DEMO, ROOT])("for $name", (account) => {
    test.each([
      [[], "PASSWORD", {}],
      [[READER], "FINGERPRINT", { FINGERPRINT: "instead" }],
      [[KEY], "FIDO", { FIDO: "instead" }],
      [[KEY, READER], "FIDO", { FIDO: "instead", FINGERPRINT: "instead" }],
      [["required pam_fprintd.so"], "FINGERPRINT", { FINGERPRINT: "as_well" }],
      [["requisite pam_u2f.so cue"], "FIDO", { FIDO: "as_well" }],
      [["optional pam_fprintd.so"], "FINGERPRINT", {}],
      [[ECHO, EXEC], "NONE", {}],
    ])("with %j it opens with %s", (devices, opensWith, password) => {
      const expected = { opensWith, password, countsBreakOff, emptyFails: true };
      expect(foresee(readFiles(files(...devices)), account)).toEqual(expected);
    });

    test.each([
      [[READER], FINGER, false],
      [[KEY], TOUCH, false],
      [[KEY, READER], TOUCH, false],
      [[KEY, READER], FINGER, false],
      [[ECHO, EXEC], TOUCH, false],
      [[KEY, "sufficient pam_howdy.so"], TOUCH, true],
      [[], FINGER, true],
    ])("with %j, a success after %j may be unasked: %s", (devices, cue, expected) => {
      expect(unasked(readFiles(files(...devices)), cue, account)).toBe(expected);
    });
  });
});

test.each([
  ["PASSWORD", "requisite pam_nologin.so", "optional pam_warn.so", UNIX],
  ["PASSWORD", "optional pam_unix.so likeauth", "optional pam_kwallet5.so", UNIX],
  ["PASSWORD", "[success=1 default=ignore] pam_succeed_if.so quiet uid >= 1000", READER, UNIX],
  ["PASSWORD", "[success=1 default=ignore] pam_succeed_if.so service in sudo:polkit-1", READER, UNIX],
  ["PASSWORD", "[success=1 default=ignore] pam_succeed_if.so user notingroup audio", READER, UNIX],
  ["FINGERPRINT", "[success=1 default=ignore] pam_succeed_if.so uid < 1000", READER, UNIX],
  ["FINGERPRINT", "[success=1 default=ignore] pam_succeed_if.so user != demo", READER, UNIX],
  ["NONE", "[success=1 default=ignore] pam_succeed_if.so user ingroup staff", READER, UNIX],
  ["NONE", "[success=1 default=ignore] pam_succeed_if.so tty = :0", READER, UNIX],
  ["NONE", "sufficient pam_succeed_if.so user ingroup wheel", UNIX],
  ["NONE", "optional pam_echo.so Mind the gap", UNIX],
  ["NONE", "optional pam_novel.so", UNIX],
  ["NONE", "requisite pam_deny.so", UNIX],
  ["NONE", "include absent", UNIX],
  ["NONE", "required pam_unix.so use_first_pass"],
  ["NONE", "sufficient pam_u2f.so interactive", UNIX],
  ["NONE", "sufficient pam_u2f.so cue pinverification=1", UNIX],
])("it opens with %s: %s, %s", (expected, ...rules) => {
  expect(foresee(readRules(...rules)).opensWith).toBe(expected);
});

test.each([arch(), fedora({ sssd: true })()])(
  "a user who is not local may be asked something else: %#",
  (files) => {
    expect(foresee(readFiles(files), REMOTE).opensWith).toBe("NONE");
  },
);

test.each([
  [
    "instead",
    "[success=2 default=ignore] pam_fprintd.so",
    "[success=1 default=ignore] pam_unix.so",
    "requisite pam_deny.so",
    "required pam_permit.so",
  ],
  ["instead", "[success=ignore default=1] pam_exec.so /bin/lid-is-open", READER, UNIX],
  ["instead", READER, UNIX, "required pam_oath.so"],
  [undefined, READER, "required pam_oath.so", UNIX],
  [undefined, READER, "optional pam_novel.so", UNIX],
  [undefined, READER, "required pam_u2f.so cue", UNIX],
  [undefined, READER, "required pam_deny.so", UNIX],
  [undefined, "[success=done default=die] pam_fprintd.so", UNIX],
  [undefined, "sufficient pam_unix.so", READER],
  [undefined, UNIX, "required pam_fprintd.so"],
  [undefined, READER],
])("the password stands to the finger as %s: %s, %s", (expected, ...rules) => {
  expect(foresee(readRules(...rules)).password.FINGERPRINT).toBe(expected);
});

test("a key's own cue is passed on", () => {
  expect(traitsOf(readRules(`${KEY} [cue_prompt=Tap [it\\] now]`, UNIX)).keyCues).toEqual(["Tap [it] now"]);
});

const AUTHFAIL = "[default=die] pam_faillock.so authfail";
const MENDED = "[success=1 authtok_err=die default=bad] pam_unix.so";

test.each([
  [false, DEMO, READER, MENDED, AUTHFAIL],
  [false, DEMO, "requisite pam_unix.so", AUTHFAIL],
  [false, DEMO, "required pam_faillock.so preauth", UNIX],
  [false, REMOTE, UNIX, `${AUTHFAIL} local_users_only`],
  [true, DEMO, UNIX, `${AUTHFAIL} local_users_only`],
  [true, DEMO, "[success=ok default=1] pam_novel.so", MENDED, AUTHFAIL],
  [true, DEMO, "required pam_faillock.so preauth", "include absent"],
])("a break-off counts: %s (%#)", (expected, account, ...rules) => {
  expect(foresee(readRules(...rules), account).countsBreakOff).toBe(expected);
});

test.each([
  [false, "required pam_u2f.so cue", "optional pam_permit.so"],
  [false, "sufficient pam_howdy.so", KEY, UNIX],
  [false, ECHO, "required pam_exec.so /bin/wait"],
  [true, "sufficient pam_novel.so", UNIX],
  [false, "sufficient pam_exec.so stdout /bin/cue-and-wait", UNIX],
  [true, "sufficient pam_novel.so", "sufficient pam_other.so", UNIX],
  [true, "optional pam_u2f.so cue", "required pam_permit.so"],
  [true, "required pam_fprintd.so", "optional pam_u2f.so cue"],
  [true, KEY, EXEC, UNIX],
  [true, KEY, "sufficient pam_permit.so"],
  [true, KEY, "sufficient pam_novel.so", UNIX],
  [true, KEY, "sufficient pam_u2f.so authfile=/etc/spare", UNIX],
  [true, KEY, "include absent"],
  [false, `${KEY} nouserok`, UNIX],
  [true, `${KEY} alwaysok`, UNIX],
  [true, `${KEY} userpresence=0`, UNIX],
  [true, ECHO, "required pam_permit.so"],
  [true, ECHO, "sufficient pam_howdy.so", UNIX],
  [true, ECHO, "sufficient pam_permit.so", KEY, UNIX],
  [true, "optional pam_echo.so Please touch the %s.", "sufficient pam_permit.so", KEY, UNIX],
  [false, "optional pam_echo.so Hello (%u", "sufficient pam_howdy.so", KEY, UNIX],
  [true, ECHO, EXEC, "sufficient pam_exec.so /bin/face", UNIX],
  [true, ECHO, "optional pam_exec.so /bin/wait"],
  [true, `sufficient pam_echo.so ${TOUCH.text}`, EXEC, UNIX],
])("a success after a key's cue may be unasked: %s (%s, %s)", (expected, ...rules) => {
  expect(unasked(readRules(...rules), TOUCH)).toBe(expected);
});

test("an empty password passes unasked, but only under nullok", () => {
  const account = { ...DEMO, hasEmptyPassword: () => true };
  expect(unasked(readFiles(debian(KEY)), TOUCH, account)).toBe(true);
  expect(unasked(readRules(KEY, UNIX), TOUCH, account)).toBe(false);
});

test.each([
  [true, ["pam_u2f"], KEY, UNIX],
  [false, ["pam_u2f", "pam_unix"], KEY, UNIX],
  [false, ["pam_oath"], UNIX, "required pam_oath.so"],
  [true, [], UNIX, "required pam_oath.so"],
])("success is possible (%s) without %j", (expected, modules, ...rules) => {
  expect(canSucceedWithout(DEMO, modules, readRules(...rules), DEMO)).toBe(expected);
});
