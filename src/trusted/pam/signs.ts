import type { Signs } from "../auth/types.ts";
import { howdyOptions, isFace, isHowdy, keyOptions } from "./modules.ts";
import { rulesOf, UNKNOWN_OPTIONS, type Rule, type Stack } from "./stack.ts";

/** With `workaround = input`, Howdy asks for the password as it looks, and ends that prompt with an Enter of its own. */
export function howdysEnter(rule: Rule, options = howdyOptions(rule)): "never" | "telling" | "silently" {
  if (rule.module !== "pam_howdy" || !/^(input\b|$)/.test(options.get("workaround") ?? "")) return "never";
  // With no settings at all it does not run, so they lie where we don't look.
  const found = options.has(UNKNOWN_OPTIONS) || options.has("device_path") || options.has("workaround");
  return !found || /^(false|no|off|0)\b/i.test(options.get("no_confirmation") ?? "") ? "telling" : "silently";
}

export function signsIn(stack: Stack): Signs {
  const rules = rulesOf(stack).filter(({ installed }) => installed);
  const keys = rules.filter(({ module }) => module === "pam_u2f");
  const howdy = rules.find(isHowdy);
  return {
    keyCues: keys.flatMap((rule) => keyOptions(rule).get("cue_prompt") ?? []),
    face: rules.some(isFace) ? { howdysEnter: howdy && howdysEnter(howdy) } : undefined,
  };
}
