import { optionsOf, rulesOf, type Rule, type Stack } from "./stack.ts";

/** A rule's `timeout=` and `max-tries=`. pam_fprintd reads both with atoi, and takes a negative one as no limit. */
export function limitsOf(rule: Rule): { seconds: number; tries: number } {
  const options = optionsOf(rule, []);
  const limit = (key: string, unset: number, atZero: number) => {
    const text = options.get(key);
    const value = text ? parseInt(text) || atZero : unset;
    return value < 0 ? Infinity : value;
  };
  return { seconds: limit("timeout", 30, 1), tries: limit("max-tries", 3, 3) };
}

export const readersIn = (stack: Stack): Rule[] =>
  rulesOf(stack).filter(({ module, installed }) => module === "pam_fprintd" && installed);

/** The longest that the stack's pam_fprintd rules keep the reader: a wrong finger starts the timeout afresh. */
export function readerSeconds(stack: Stack): number {
  return readersIn(stack)
    .map(limitsOf)
    .reduce((sum, { seconds, tries }) => sum + seconds * tries, 0);
}
