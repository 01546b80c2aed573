import type { StackTraits } from "../auth/types.ts";
import { howdyOptions, isFace, isHowdy, keyOptions } from "./modules.ts";
import { rulesOf, UNKNOWN_OPTIONS, type Rule, type Stack } from "./stack.ts";

/**
 * Whether Howdy prints a message after a match. Howdy can't run without settings, so if none are found, they are in a
 * place that the agent does not know, and their default is assumed.
 */
function tellsOfMatch(options: Map<string, string>): boolean {
  const found = options.has(UNKNOWN_OPTIONS) || options.has("device_path") || options.has("workaround");
  return !found || /^(false|no|off|0)\b/i.test(options.get("no_confirmation") ?? "");
}

function workaroundOf({ module }: Rule, options: Map<string, string>): string | undefined {
  const unset = module === "pam_howdy" ? "input" : "off";
  return /^(input|native)\b/.exec(options.get("workaround") ?? unset)?.[0];
}

/** Whether a face module shows `Password:` itself while the camera looks. */
export function asksAsItLooks(rule: Rule): boolean {
  if (isHowdy(rule)) return workaroundOf(rule, howdyOptions(rule)) !== undefined;
  return rule.module === "pam_gaze_grosshack" || rule.args.includes("simultaneous");
}

export const asksAndKeepsQuiet = (rule: Rule): boolean =>
  isHowdy(rule) && asksAsItLooks(rule) && !tellsOfMatch(howdyOptions(rule));

/** With `workaround = input`, Howdy ends its prompt with an Enter of its own. */
export function howdysEnter(
  rule: Rule,
  options = howdyOptions(rule),
): "never" | "and announces the match" | "silently" {
  if (workaroundOf(rule, options) !== "input") return "never";
  return tellsOfMatch(options) ? "and announces the match" : "silently";
}

export function traitsOf(stack: Stack): StackTraits {
  const rules = rulesOf(stack).filter(({ installed }) => installed);
  const keys = rules.filter(({ module }) => module === "pam_u2f");
  const howdy = rules.find(isHowdy);
  return {
    keyCues: keys.flatMap((rule) => keyOptions(rule).get("cue_prompt") ?? []),
    face: rules.some(isFace) ? { howdysEnter: howdy && howdysEnter(howdy) } : undefined,
  };
}
