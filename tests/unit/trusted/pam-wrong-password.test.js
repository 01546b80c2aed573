import { expect, test } from "vitest";
import { couldPassWithoutRightPassword } from "../../../src/trusted/pam/unasked.ts";
import { scratch } from "../scratch.js";
import { DISTRIBUTIONS } from "./pam-distributions.js";
import { DEMO, readFiles, readRules, REMOTE } from "./pam-rig.js";

const READER = "sufficient pam_fprintd.so";
const UNIX = "sufficient pam_unix.so";
const passes = (stack, quiet) => couldPassWithoutRightPassword(DEMO, quiet, stack, DEMO);

test.each(DISTRIBUTIONS)("on %s, a success that follows the password at once came from it", (_, files) => {
  for (const devices of [[], [READER], ["sufficient pam_u2f.so cue"], ["sufficient pam_howdy.so"]])
    expect(passes(readFiles(files(...devices)), true)).toBe(false);
});

test.each([
  [[UNIX, READER], false, true],
  [[UNIX, "sufficient pam_u2f.so cue"], false, true],
  [[UNIX, "optional pam_echo.so Touch it", "sufficient pam_exec.so /bin/wait"], false, true],
  [[UNIX, "sufficient pam_oath.so"], false, true],
  [["required pam_unix.so", "required pam_oath.so"], false, false],
  [[UNIX, "sufficient pam_u2f.so"], true, true],
  [[UNIX, "sufficient pam_howdy.so"], true, true],
  [[UNIX, "required pam_permit.so"], true, true],
  [[UNIX, "optional pam_echo.so file=/missing", "required pam_permit.so"], true, true],
  [["sufficient pam_unheard_of.so"], true, true],
])("%j could pass a wrong password without a word: %s, and with one: %s", (rules, quietly, aloud) => {
  const stack = readRules(...rules);
  expect([passes(stack, true), passes(stack, false)]).toEqual([quietly, aloud]);
});

test.each([
  ["workaround = native\nno_confirmation = false", false],
  ["workaround = off\nno_confirmation = true", false],
  ["workaround = native\nno_confirmation = true", true],
])(
  "a face may match as its own prompt is answered, and Howdy with %j may not say so: %s",
  (config, quietly) => {
    const howdy = scratch({ "howdy/config.ini": config });
    const stack = readRules(`sufficient pam_python.so ${howdy}/howdy/pam.py`, UNIX);
    expect([passes(stack, true), passes(stack, false)]).toEqual([quietly, true]);
  },
);

test.each([
  [false, "use_first_pass"],
  [true, "use_first_pass try_cert_auth"],
  [true, "forward_pass"],
])(
  "after pam_unix, a directory's user could pass with a wrong password: %s, with pam_sss %s",
  (expected, options) => {
    const onDebian = readRules(
      "[success=2 default=ignore] pam_unix.so nullok",
      `[success=1 default=ignore] pam_sss.so ${options}`,
      "requisite pam_deny.so",
      "required pam_permit.so",
    );
    const onOpenSuse = readRules(`${UNIX} try_first_pass`, `required pam_sss.so ${options}`);
    for (const stack of [onDebian, onOpenSuse])
      expect(couldPassWithoutRightPassword(REMOTE, true, stack, REMOTE)).toBe(expected);
  },
);
