// What Howdy and Gaze need of the camera. check-sandbox.ts has what they need of the helper's sandbox.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { howdysEnter } from "../../trusted/pam/traits.ts";
import { howdyOptions, isHowdy } from "../../trusted/pam/modules.ts";
import { readStack, rulesOf, UNKNOWN_OPTIONS, type Rule } from "../../trusted/pam/stack.ts";
import { fault, ok, warning, type Verdict } from "./verdict.ts";

const PATIENCE_MS = 10_000;

export function judgeHowdy(rule: Rule, options = howdyOptions(rule)): Verdict {
  if (options.has(UNKNOWN_OPTIONS))
    return warning(
      "Howdy's config.ini can't be read, so Howdy may press Enter unseen, and even the password needs an Allow",
      "Make config.ini readable for all, as Howdy installs it.",
    );
  const camera = options.get("device_path");
  if (!camera)
    return warning("Howdy's config.ini was not found, or names no camera", "Run: sudo howdy config");
  if (!existsSync(camera))
    return fault(
      `Howdy's camera, ${camera}, is not there`,
      "Set device_path to one in /dev/v4l/by-path/ with: sudo howdy config",
    );
  const enter = howdysEnter(rule, options);
  if (enter === "never") return ok(`Howdy looks through ${camera}`);
  return warning(
    `with workaround = input, Howdy presses Enter through /dev/uinput. That never grants, ` +
      `but your own early Enter counts as a wrong password` +
      (enter === "silently" ? ", and with no_confirmation even the password needs an Allow" : ""),
    "Set workaround = off with: sudo howdy config. The dialog takes the password at any time without it.",
  );
}

/** pam_gaze asks its daemon over the system bus, and the daemon opens the camera. */
export function judgeGaze(daemonRuns: boolean, devices: string[]): Verdict {
  if (!daemonRuns)
    return fault("pam_gaze needs gazed, which is not running", "Run: sudo systemctl enable --now gazed");
  if (devices.some((name) => /^video\d/.test(name))) return ok("gazed runs, and there is a camera");
  return fault("gazed runs, but there is no camera in /dev", "Switch the camera on, and run: gaze doctor");
}

/** No check where the stack has neither. */
export function faceChecks(): { face?: Verdict } {
  const rules = rulesOf(readStack()).filter(({ installed }) => installed);
  const verdicts = rules.filter(isHowdy).map((rule) => judgeHowdy(rule));
  if (rules.some(({ module }) => module.startsWith("pam_gaze"))) {
    const { status } = spawnSync("systemctl", ["is-active", "--quiet", "gazed"], { timeout: PATIENCE_MS });
    verdicts.push(judgeGaze(status === 0, readdirSync("/dev")));
  }
  const face = verdicts.find(({ status }) => status !== "ok") ?? verdicts[0];
  return face ? { face } : {};
}
