// Checks the face modules Howdy and Gaze, and their camera. check-sandbox.ts checks them against the helper's sandbox.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { configPath, type Config } from "../../base/config/config.ts";
import { howdysEnter } from "../../trusted/pam/traits.ts";
import { howdyOptions, isFace, isHowdy } from "../../trusted/pam/modules.ts";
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

/** A camera recognises a user who merely sits in front of it, so its success is no sign of consent. */
export function judgeConsent(rules: Rule[], confirmSilentSuccess: boolean): Verdict | undefined {
  const camera = rules.find((rule) => isFace(rule) || rule.module.startsWith("pam_face"));
  if (!camera || confirmSilentSuccess) return undefined;
  return warning(
    `confirm_silent_success is off beside ${camera.module}, so any program that asks can become root ` +
      `while you sit at the camera`,
    `Remove confirm_silent_success = false from ${configPath()}. You then click Allow after a match.`,
  );
}

/** Gives no verdict where the stack has no face module. */
export function faceChecks(config: Config): Record<string, Verdict> {
  const rules = rulesOf(readStack()).filter(({ installed }) => installed);
  const verdicts = rules.filter(isHowdy).map((rule) => judgeHowdy(rule));
  if (rules.some(({ module }) => module.startsWith("pam_gaze"))) {
    const { status } = spawnSync("systemctl", ["is-active", "--quiet", "gazed"], { timeout: PATIENCE_MS });
    verdicts.push(judgeGaze(status === 0, readdirSync("/dev")));
  }
  const face = verdicts.find(({ status }) => status !== "ok") ?? verdicts[0];
  const consent = judgeConsent(rules, config.confirm_silent_success);
  return { ...(face && { face }), ...(consent && { consent }) };
}
