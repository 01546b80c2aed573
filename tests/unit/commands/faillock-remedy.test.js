import { expect, test } from "vitest";
import { breakOffRemedy } from "../../../src/commands/doctor/faillock-remedy.ts";
import { arch, fedora } from "../trusted/pam-distributions.js";
import { DEMO, readFiles, readRules, REMOTE } from "../trusted/pam-rig.js";

const READER = "sufficient pam_fprintd.so";
const AUTHFAIL = "[default=die] pam_faillock.so authfail";
const ON_ARCH = "auth [success=1 authtok_err=die default=bad] pam_unix.so try_first_pass nullok";
const ON_FEDORA =
  "auth [success=done new_authtok_reqd=done authtok_err=die default=ignore] pam_unix.so nullok";

const newLine = (stack, account = DEMO) => breakOffRemedy(stack, account)?.split("\n")[3].trim();

test.each([
  ["Arch", arch(READER), DEMO, ON_ARCH],
  ["Arch, for a homed user", arch(), REMOTE, ON_ARCH],
  ["Fedora", fedora({ faillock: true })(READER), DEMO, ON_FEDORA],
  ["Fedora with sssd", fedora({ faillock: true, sssd: true })(READER), DEMO, ON_FEDORA],
  ["Fedora, for a directory's user", fedora({ faillock: true, sssd: true })(), REMOTE, undefined],
])("the line for %s", (_, files, account, line) => {
  expect(newLine(readFiles(files), account)).toBe(line);
});

test("the line that asks first is the one to change, and its own action for authtok_err goes", () => {
  const early = "\t[default=ignore authtok_err=ignore]\t/lib/pam_unix.so likeauth # early";
  const stack = readRules(early, "sufficient pam_unix.so try_first_pass", AUTHFAIL);
  expect(newLine(stack)).toBe("auth [authtok_err=die default=ignore] /lib/pam_unix.so likeauth");
});

test("no line is given where it would only end a substack", () => {
  const files = { "polkit-1": `auth substack inner\nauth ${AUTHFAIL}`, inner: "auth required pam_unix.so" };
  expect(newLine(readFiles(files))).toBeUndefined();
});
