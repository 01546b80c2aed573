import { expect, test } from "vitest";
import { judgeConsent } from "../../../src/commands/doctor/check-face.ts";

const stackOf = (...modules) => modules.map((module) => ({ module, args: [] }));

test.each([
  ["pam_howdy", false, "warning"],
  ["pam_gaze", false, "warning"],
  ["pam_faceauth", false, "warning"],
  ["pam_howdy", true, undefined],
  ["pam_fprintd", false, undefined],
])("beside %s, confirm_silent_success = %s gives: %s", (module, setting, status) => {
  expect(judgeConsent(stackOf(module, "pam_unix"), setting)?.status).toBe(status);
});
