import { expect, test } from "vitest";
import { secondsLocked } from "../../src/pam/faillock.ts";
import { opensWithPassword, readAuthStack } from "../../src/pam/stack.ts";
import { scratch } from "./scratch.js";

const PREAUTH = "auth required pam_faillock.so preauth\n";
const UNIX = "auth [success=1 default=bad] pam_unix.so try_first_pass nullok\n";
const HOMED = "-auth [success=2 default=ignore] pam_systemd_home.so\n";

const read = (files) => readAuthStack("polkit-1", [scratch(files)]);

test.each(["auth include shared", "auth substack shared", "@include shared"])("'%s' is followed", (line) => {
  const stack = read({
    "polkit-1": `# auth required pam_deny.so\n${line}\naccount required pam_time.so`,
    shared: PREAUTH + UNIX,
  });
  expect(stack.map(({ module }) => module)).toEqual(["pam_faillock", "pam_unix"]);
});

test.each([
  ["the shape of Arch's", PREAUTH + HOMED + UNIX, true],
  ["a module by its full path", `${PREAUTH}auth required \\\n /usr/lib/security/pam_unix.so`, true],
  ["a key first", `${PREAUTH}auth sufficient pam_u2f.so cue\n${UNIX}`, false],
  ["a reader first", `auth sufficient pam_fprintd.so\n${PREAUTH}${UNIX}`, false],
  ["a jump over the password", `auth [success=1 default=ignore] pam_env.so\n${UNIX}`, false],
  ["a missing include", `auth include absent\n${UNIX}`, false],
  ["an include of itself", `auth include polkit-1\n${UNIX}`, false],
  ["a pam_unix that never asks", "auth required pam_unix.so use_first_pass", false],
])("a stack with %s opens with the password: %#", (_, text, expected) => {
  expect(opensWithPassword(read({ "polkit-1": text }), true)).toBe(expected);
});

test("a homed user may be asked for something else", () => {
  expect(opensWithPassword(read({ "polkit-1": PREAUTH + HOMED + UNIX }), false)).toBe(false);
});

function tally(times) {
  const bytes = Buffer.alloc(64 * times.length);
  times.forEach((time, at) => {
    bytes.writeUInt16LE(1, at * 64 + 54);
    bytes.writeBigUInt64LE(BigInt(time), at * 64 + 56);
  });
  return bytes;
}

test.each([
  ["", [9900, 9950], 0],
  ["", [9800, 9900, 9950], 550],
  ["", [1000, 9900, 9950], 0],
  ["", [9000, 9001, 9002], 0],
  ["deny = 2\nunlock_time = 60", [9900, 9950], 10],
  ["unlock_time = never", [1, 2, 3], Infinity],
  ["deny = 0", [9800, 9900, 9950], 0],
])("with faillock.conf %j and failures at %j, the lock lasts %d seconds", (conf, times, seconds) => {
  const folder = scratch({ conf, demo: tally(times) });
  const stack = [{ module: "pam_faillock", args: [`conf=${folder}/conf`, `dir=${folder}`] }];
  expect(secondsLocked(stack, "demo", 10_000)).toBe(seconds);
});
