import type { Face } from "../auth/types.ts";
import { howdyOptions } from "./modules.ts";
import { UNKNOWN_OPTIONS, type Rule } from "./stack.ts";

/** Whether a face module shows `Password:` itself while the camera looks. */
export function asksAsItLooks(rule: Rule): boolean {
  if (rule.module === "pam_howdy")
    return /^(input|native)\b/.test(howdyOptions(rule).get("workaround") ?? "input");
  return rule.module === "pam_gaze_grosshack" || rule.args.includes("simultaneous");
}

/** With `workaround = input`, Howdy asks for the password as it looks, and ends that prompt with an Enter of its own. */
export function howdysEnter(rule: Rule, options = howdyOptions(rule)): NonNullable<Face["howdysEnter"]> {
  if (rule.module !== "pam_howdy" || !/^(input\b|$)/.test(options.get("workaround") ?? "")) return "never";
  // With no settings at all it does not run, so they lie where we don't look.
  const found = options.has(UNKNOWN_OPTIONS) || options.has("device_path") || options.has("workaround");
  return !found || /^(false|no|off|0)\b/i.test(options.get("no_confirmation") ?? "") ? "telling" : "silently";
}
