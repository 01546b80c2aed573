// What the messages of the face modules, Howdy and Gaze, mean.
// A face in front of the camera is no act of the user's, and neither is an Enter that Howdy presses for them.
import { PASSWORD_PROMPT } from "../lines.ts";
import type { StackTraits } from "./types.ts";

export const HOWDY_MATCHED = /^Identified face as /;
/** The module has its match, and waits only for an empty answer to its open `Password:` prompt. */
export const AWAITS_ENTER =
  /^Face Verified\. Press \w+ to confirm\.$|Enter press, waiting for user to press it instead$/;

/**
 * With `workaround = input`, Howdy presses Enter on a virtual keyboard, which sends whatever is in the field.
 * If it then does not tell of its match, even a non-empty answer may have been sent by Howdy.
 */
export function mayBeHowdysEnter(
  { howdysEnter }: NonNullable<StackTraits["face"]>,
  prompt: string | undefined,
  answer: Buffer,
): boolean {
  if (howdysEnter === undefined) return false;
  // An empty answer never passes as a password, so a success after one is Howdy's match, whoever pressed the Enter.
  return answer.length === 0 || (howdysEnter === "silently" && prompt === PASSWORD_PROMPT);
}
