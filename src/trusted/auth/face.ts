// What the words of Howdy and Gaze mean. A face is no act, and neither is an Enter that Howdy presses.
import { PASSWORD_PROMPT } from "../lines.ts";
import type { StackTraits } from "./types.ts";

export const LOOKING = /look at the camera|^Attempting fac/i;
export const HOWDY_MATCHED = /^Identified face as /;
/** The module has its match, and waits only for an empty answer to its open `Password:` prompt. */
export const AWAITS_ENTER =
  /^Face Verified\. Press \w+ to confirm\.$|Enter press, waiting for user to press it instead$/;

/** Howdy's Enter sends whatever is in the field. Unless Howdy then tells of its match, no password can be told from that. */
export function mayBeHowdys(
  { howdysEnter }: NonNullable<StackTraits["face"]>,
  prompt: string | undefined,
  answer: Buffer,
): boolean {
  if (howdysEnter === undefined) return false;
  return answer.length === 0 || (howdysEnter === "silently" && prompt === PASSWORD_PROMPT);
}
