// Whether a success of PAM's may have come without the user's act. Every module is taken to be able to succeed without
// one, unless its source shows otherwise: see modules.ts.
import type { Cue, Device } from "../auth/types.ts";
import { readText } from "../../base/files/read.ts";
import { readAccount, type Account, type User } from "./account.ts";
import {
  resultsIfUserActs,
  classify,
  isDevice,
  isGranted,
  isPrompt,
  isUnreadable,
  takesEmpty,
  type ClassifiedRule,
} from "./classify.ts";
import { failuresOf, isLaxKey, keyOptions } from "./modules.ts";
import { asksAndKeepsQuiet } from "./traits.ts";
import { readStack, rulesOf } from "./stack.ts";
import { walk } from "./walk.ts";

/** pam_u2f's cue, as it is worded since release 1.3.1 and as it was before. */
const KEY_CUES = ["Please touch the FIDO authenticator.", "Please touch the device."];

const hasOption = ({ args }: ClassifiedRule, pattern: RegExp) => args.some((arg) => pattern.test(arg));
const isProgram = ({ kind, module }: ClassifiedRule) => kind === "UNKNOWN" && module === "pam_exec";
/** Such a module may leave a password in PAM's handle. pam_unix then checks that one, and asks nothing. */
const maySupplyPassword = (rule: ClassifiedRule) =>
  rule.module === "pam_systemd_loadkey" || (rule.kind === "UNKNOWN" && !isProgram(rule));

/** Whether we can't rule out that this module prints any given text. pam_exec prints only with `stdout`. */
export const maySayAnything = (rule: ClassifiedRule): boolean =>
  isProgram(rule) ? hasOption(rule, /^stdout$/) : /UNKNOWN|PASSIVE|QUESTION/.test(rule.kind);

/** Whether a module that may ask a question is known to succeed only on an answer. */
function needsAnswer(rule: ClassifiedRule, { isLocal }: Account): boolean {
  if (rule.module === "pam_oath") return !hasOption(rule, /^(alwaysok|(try|use)_first_pass)$/);
  if (rule.module === "pam_sss") return isLocal && !hasOption(rule, /_cert_auth$/);
  return rule.module === "pam_unix" || rule.module === "pam_u2f";
}

/** What a rule may return with no answer and no touch. */
function resultsWithoutAct(rule: ClassifiedRule, account: Account): string[] {
  return isPrompt(rule.kind) && !needsAnswer(rule, account)
    ? ["success", "ignore", ...failuresOf(rule)]
    : rule.unaided;
}

/** Whether this is a pam_echo that prints the text. Its `%u` and the like match anything. */
export function echoes({ kind, args }: ClassifiedRule, text: string): boolean {
  if (kind !== "MESSAGE") return false;
  const file = args.findLast((arg) => arg.startsWith("file="))?.slice(5);
  const template = (file ? readText(file) : args.join(" ")) ?? "%?";
  const pattern = template
    .trim()
    .split(/%./)
    .map((part) => RegExp.escape(part))
    .join(".*");
  return new RegExp(`^${pattern}$`, "s").test(text.trim());
}

function isKeyWithCue(rule: ClassifiedRule, text: string): boolean {
  if (rule.module !== "pam_u2f" || !keyOptions(rule).has("cue")) return false;
  const own = keyOptions(rule).get("cue_prompt");
  return own === undefined ? KEY_CUES.includes(text) : own === text;
}

/**
 * The rules that wait for the touch. Besides the device's own module, that can be a pam_exec program: one that follows
 * the pam_echo which printed the cue, or else the only one that is able to print.
 */
function waitingFor(method: Device, rules: ClassifiedRule[], echoing: ClassifiedRule[]): ClassifiedRule[] {
  const follows = (rule: ClassifiedRule) => echoing.some((echo) => rules[rules.indexOf(echo) + 1] === rule);
  const waiting = rules.filter((rule) => rule.kind === method || (isProgram(rule) && follows(rule)));
  const printing = rules.filter((rule) => isProgram(rule) && hasOption(rule, /^stdout$/));
  return waiting.length === 0 && printing.length === 1 ? printing : waiting;
}

/** PAM has succeeded with no answer, and this cue was its last message. Could that have come without the touch? */
export function couldPassWithoutTouch(
  user: User,
  cue: Cue,
  stack = readStack(),
  account = readAccount(user),
): boolean {
  // A directory service may add a member to a local group, so not being listed in one proves nothing.
  const classified = classify(stack, { ...account, inGroup: (group) => account.inGroup(group) || undefined });
  const rules = rulesOf(classified);
  const echoing = rules.filter((rule) => echoes(rule, cue.text));
  const waiting = waitingFor(cue.method, rules, echoing);
  if (waiting.length === 0 || rules.some(isUnreadable)) return true;

  /** What a rule may return if nobody touches anything after the cue. `blank`: the account has an empty password. */
  function resultsOf(rule: ClassifiedRule, cued: boolean, blank: boolean): string[] {
    // Before the cue, any device may have succeeded. After it, only a security key without `cue` may have, since any
    // other device would have printed a later message.
    const mayHaveBeenTouchedUnannounced =
      isDevice(rule.kind) && (!cued || (rule.kind === "FIDO" && !keyOptions(rule).has("cue")));
    const supplied =
      rule.module === "pam_unix" && rules.slice(0, rules.indexOf(rule)).some(maySupplyPassword);
    if (mayHaveBeenTouchedUnannounced || supplied || (blank && takesEmpty(rule)))
      return resultsIfUserActs(rule);
    // No prompt came, so PAM did not get as far as pam_unix's.
    if (rule.kind === "PASSWORD") return [];
    return isProgram(rule) && waiting.includes(rule) ? failuresOf(rule) : resultsWithoutAct(rule, account);
  }

  /**
   * Whether a path through one of the `speakers`, which may have printed the cue, is granted without the touch.
   * `enrolled` is a `pam_u2f nouserok` rule that gave the cue. It does so only if the user has a security key.
   */
  const passesAfter = (speakers: ClassifiedRule[], blank: boolean, enrolled?: ClassifiedRule) =>
    walk(classified, (rule, before) => {
      const note = speakers.includes(rule) ? "cued" : before;
      return { results: rule === enrolled ? failuresOf(rule) : resultsOf(rule, note !== "", blank), note };
    }).some((end) => end.note && isGranted(end));

  const [key, ...sameCue] = rules.filter((rule) => isKeyWithCue(rule, cue.text));
  function passes(blank: boolean): boolean {
    // With `nouserok`, pam_u2f succeeds at once for a user without a security key, but then prints no cue.
    const cueProvesEnrolment =
      key && sameCue.length === 0 && keyOptions(key).has("nouserok") && !isLaxKey(key);
    if (!cueProvesEnrolment) return passesAfter([...waiting, ...echoing], blank);
    return (
      passesAfter([key], blank, key) || passesAfter([...echoing, ...rules.filter(maySayAnything)], blank)
    );
  }
  return passes(false) || (passes(true) && account.hasEmptyPassword() !== false);
}

/** PAM has succeeded after the password, and if `quiet`, with no further message. Could a wrong one have passed too? */
export function couldPassWithoutRightPassword(
  user: User,
  quiet: boolean,
  stack = readStack(),
  account = readAccount(user),
): boolean {
  const classified = classify(stack, account);
  const asked = walk(classified, (rule, before) => {
    const { kind, args } = rule;
    // A face module may show the prompt itself, and match just as that is answered.
    const note =
      isPrompt(kind) || (kind === "FACE" && (!quiet || asksAndKeepsQuiet(rule))) ? "asked" : before;
    if (kind === "PASSWORD") return { results: failuresOf(rule), note };
    if (!quiet || !note || (kind === "FIDO" && !keyOptions(rule).has("cue")))
      return { results: resultsIfUserActs(rule), note };
    const speaks = kind === "MESSAGE" && args.length > 0 && !args.some((arg) => arg.startsWith("file="));
    // The first module that asks has had the wrong password. A later one might succeed without any, unless it checks
    // that same password.
    const checksIt =
      rule.module === "pam_sss" && args.includes("use_first_pass") && !hasOption(rule, /_cert_auth$/);
    // PAM said nothing more, so a path through a pam_echo was not taken.
    if (speaks) return { results: [], note };
    return { results: before && !checksIt ? resultsWithoutAct(rule, account) : rule.unaided, note };
  }).filter(({ note }) => note);
  const rules = rulesOf(classified);
  return asked.some(isGranted) || rules.some(isUnreadable) || !rules.some(({ kind }) => isPrompt(kind));
}
