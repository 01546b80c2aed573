import { expect, test } from "vitest";
import { couldPassWithoutTouch, couldPassWithoutRightPassword } from "../../../src/trusted/pam/unasked.ts";
import { readStack } from "../../../src/trusted/pam/stack.ts";
import { scratch } from "../scratch.js";
import { debian, fedora } from "./pam-distributions.js";
import { DEMO, readFiles, readRules, REMOTE } from "./pam-rig.js";

const READER = "sufficient pam_fprintd.so";
const UNIX = "required pam_unix.so";
const LENIENT = "sufficient pam_u2f.so cue nouserok";
const FINGER = { text: "Place your finger on the reader", method: "FINGERPRINT" };
const TOUCH = { text: "Please touch the FIDO authenticator.", method: "FIDO" };
const ECHO = `optional pam_echo.so ${TOUCH.text}`;

const unasked = (stack, cue, account = DEMO) => couldPassWithoutTouch(account, cue, stack, account);

test.each([
  [true, "pam_yubico.so mode=challenge-response"],
  [true, "pam_yubico.so id=1 alwaysok"],
  [true, "pam_krb5.so"],
  [true, "pam_winbind.so"],
  [true, "pam_ldap.so"],
  [true, "pam_sss.so try_cert_auth"],
  [true, "pam_oath.so alwaysok"],
  [true, "pam_gaze.so"],
  [true, "pam_never_heard_of.so"],
  [true, "pam_succeed_if.so user ingroup audio"],
  [false, "pam_oath.so usersfile=/etc/oath"],
  [false, "pam_sss.so"],
  [false, "pam_deny.so"],
])("after a reader's cue, a success may be unasked: %s, with %s next", (expected, module) => {
  expect(unasked(readRules(READER, `sufficient ${module}`, UNIX), FINGER)).toBe(expected);
});

test("a module behind pam_unix's prompt costs no click, unless that prompt may be passed over", () => {
  expect(unasked(readRules(READER, "sufficient pam_unix.so", "sufficient pam_krb5.so"), FINGER)).toBe(false);
  expect(unasked(readFiles(fedora({ sssd: true })(READER)), FINGER, REMOTE)).toBe(true);
});

test.each([
  [true, "pam_systemd_loadkey.so"],
  [true, "pam_never_heard_of.so"],
  [false, "pam_exec.so /bin/lid-is-open"],
])("pam_unix may have been left a password: %s, by %s", (expected, module) => {
  expect(unasked(readRules(`optional ${module}`, READER, UNIX), FINGER)).toBe(expected);
});

test("under nullok, a password that can't be looked at may be empty", () => {
  expect(unasked(readFiles(debian(READER)), FINGER, { ...DEMO, hasEmptyPassword: () => undefined })).toBe(
    true,
  );
});

test("a module is not called missing where we can't tell", () => {
  const services = [scratch({ "polkit-1": `auth ${READER}\nauth sufficient /lib/$ISA/pam_permit.so\n` })];
  const modules = [scratch({ "pam_permit.so": "", "pam_fprintd.so": "" })];
  expect(unasked(readStack({ services, modules }), FINGER)).toBe(true);
});

test.each([
  [false, LENIENT, UNIX],
  [false, "required pam_u2f.so cue nouserok"],
  [false, READER, LENIENT, UNIX],
  [false, "optional pam_exec.so quiet /bin/log", LENIENT, UNIX],
  [false, "sufficient pam_u2f.so cue nouserok [cue_prompt=Tap the spare key]", LENIENT, UNIX],
  [true, `${LENIENT} alwaysok`, UNIX],
  [true, `${LENIENT} userpresence=0`, UNIX],
  [true, `${LENIENT} conf=/`, UNIX],
  [true, `${LENIENT} [cue_prompt=Tap the key]`, UNIX],
  [true, "sufficient pam_u2f.so nouserok", UNIX],
  [true, ECHO, LENIENT, UNIX],
  [true, "optional pam_exec.so stdout /bin/banner", LENIENT, UNIX],
  [true, "required pam_u2f.so cue nouserok", "optional pam_never_heard_of.so"],
  [true, "sufficient pam_u2f.so cue authfile=/etc/spare", LENIENT, UNIX],
  [true, LENIENT, "sufficient pam_u2f.so cue nouserok [cue_prompt=Tap the spare key]", UNIX],
  [true, LENIENT, "sufficient pam_permit.so"],
])("under nouserok, a success after the cue may be unasked: %s (%s, %s)", (expected, ...rules) => {
  expect(unasked(readRules(...rules), TOUCH)).toBe(expected);
});

test("behind a lock, a module that may need no answer does not vouch for the password before it", () => {
  const stack = readRules("sufficient pam_unix.so", "sufficient pam_yubico.so mode=challenge-response");
  expect(couldPassWithoutRightPassword(DEMO, true, stack, DEMO)).toBe(true);
});
