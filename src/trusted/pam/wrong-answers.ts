// What the PAM walk can tell about wrong answers, on stacks that go on to a device after one. An example is
// `sufficient pam_unix.so` followed by `sufficient pam_fprintd.so`.
import type { Cue } from "../auth/types.ts";
import { PASSWORD_PROMPT } from "../lines.ts";
import type { Account } from "./account.ts";
import {
  resultsIfUserActs,
  classify,
  isGranted,
  isPrompt,
  isUnreadable,
  type ClassifiedRule,
} from "./classify.ts";
import { failuresOf, keyOptions } from "./modules.ts";
import { rulesOf, type Stack } from "./stack.ts";
import { echoes, maySayAnything } from "./unasked.ts";
import { walk } from "./walk.ts";

const givesCue = (rule: ClassifiedRule): boolean =>
  rule.kind === "FINGERPRINT" || (rule.kind === "FIDO" && keyOptions(rule).has("cue"));

/**
 * PAM has succeeded after the user answered the prompts in `asked`. Could it have if every answer was wrong?
 * `pamSpokeSince` is whether it printed a message after its last prompt.
 */
export function couldPassOnWrongAnswers(
  asked: string[],
  pamSpokeSince: boolean,
  stack: Stack,
  account: Account,
): boolean {
  const classified = classify(stack, account);
  const rules = rulesOf(classified);
  // pam_u2f asks for a PIN if the user's own credential demands one, which the stack does not show.
  const mayHaveAskedForPin = asked.some((prompt) => prompt !== PASSWORD_PROMPT && /\bPIN\b/.test(prompt));
  const asks = ({ kind }: ClassifiedRule): boolean =>
    isPrompt(kind) || (kind === "FIDO" && mayHaveAskedForPin);
  // Where it is not known which module asked, a further message is the only sign that another module took over.
  if (rules.some(isUnreadable) || !rules.some(asks)) return pamSpokeSince;

  const ends = walk(classified, (rule, note) => {
    if (asks(rule)) return { results: failuresOf(rule), note: "answered" };
    const wouldHaveSpoken = note === "answered" && givesCue(rule) && !pamSpokeSince;
    return { results: wouldHaveSpoken ? failuresOf(rule) : resultsIfUserActs(rule), note };
  });
  return ends.some((end) => end.note === "answered" && isGranted(end));
}

/** The password has been answered, and PAM has given this cue. Is it certain that pam_unix refused the password? */
export function cueProvesWrongPassword(cue: Cue, stack: Stack, account: Account): boolean {
  const classified = classify(stack, account);
  const rules = rulesOf(classified);
  // For a user of a directory service, pam_unix refuses the right password too, and a later module may accept it.
  if (!account.isLocal || rules.some(isUnreadable) || !rules.some(({ kind }) => kind === "PASSWORD"))
    return false;

  const mayGiveCue = (rule: ClassifiedRule): boolean =>
    rule.kind === cue.method || echoes(rule, cue.text) || maySayAnything(rule);
  const withRightPassword = walk(classified, (rule, note) => ({
    results: rule.kind === "PASSWORD" ? ["success"] : resultsIfUserActs(rule),
    note: mayGiveCue(rule) ? "cued" : note,
  }));
  return withRightPassword.every(({ note }) => note !== "cued");
}
