// Questions about what a user's PAM stack will do, each answered by a walk through it.
import type { Camera, Device, Forecast, Method } from "../auth/types.ts";
import { readAccount, type Account, type User } from "./account.ts";
import {
  resultsIfUserActs,
  classify,
  isDevice,
  isGranted,
  isPrompt,
  isUnreadable,
  type ClassifiedRule,
  type ClassifiedStack,
} from "./classify.ts";
import { failuresOf, isExempt } from "./modules.ts";
import { asksAsItLooks } from "./traits.ts";
import { readStack, rulesOf, type Rule } from "./stack.ts";
import { walk, type Path } from "./walk.ts";

const DEVICES: Device[] = ["FINGERPRINT", "FIDO"];
const METHODS: Method[] = [...DEVICES, "PASSWORD"];
/** These modules may ask with the same text as pam_unix. */
const ASKS_ALIKE = /^pam_(sss|krb5|ldap|winbind|systemd_home)$/;

/** The kind of rule that the user meets first, if that is the same on every path. */
function opening(stack: ClassifiedStack): string | undefined {
  const ends = walk(stack, (rule, first) => ({
    results: resultsIfUserActs(rule),
    note: first || (rule.kind === "NOTHING" ? "" : rule.kind),
  }));
  // A path that refuses before it asks anything, as for a locked account, does not count as another opening.
  const openings = new Set(ends.filter((end) => end.note || isGranted(end)).map(({ note }) => note));
  return openings.size === 1 ? [...openings][0] : undefined;
}

/**
 * The paths that reach the device before any prompt, if the device is `touched` or fails, and each prompt is rightly
 * `answered` or fails. A path's note is the kind of the first rule after the device that asks, or else the device.
 */
function pathsThrough(
  device: Device | "FACE",
  stack: ClassifiedStack,
  touched: boolean,
  answered: boolean,
): Path[] {
  function resultsOf(rule: ClassifiedRule): string[] {
    if (rule.kind === device) return touched ? ["success"] : failuresOf(rule);
    if (isPrompt(rule.kind) && answered) return ["success"];
    return isDevice(rule.kind) ? failuresOf(rule) : rule.unaided;
  }
  function noteAfter({ kind }: ClassifiedRule, note: string): string {
    if (note === "" && kind === device) return device;
    if (note === "" && isPrompt(kind)) return "asked too early";
    return note === device && (isPrompt(kind) || kind === "UNKNOWN") ? kind : note;
  }
  const ends = walk(stack, (rule, note) => ({ results: resultsOf(rule), note: noteAfter(rule, note) }));
  return ends.filter(({ note }) => note !== "" && note !== "asked too early");
}

/** Whether pam_unix's password will do instead of the device, or is needed as well. It is undefined where that is unclear. */
function passwordBeside(device: Device | "FACE", stack: ClassifiedStack): "instead" | "as_well" | undefined {
  const passesByPassword = (paths: Path[]): boolean =>
    paths.some((path) => isGranted(path) && path.note === "PASSWORD") &&
    paths.every(({ note }) => note === "PASSWORD" || note === device);

  const grantedByTouchAlone = pathsThrough(device, stack, true, false).filter(isGranted);
  const withPasswordAlone = pathsThrough(device, stack, false, true);
  if (grantedByTouchAlone.some(({ note }) => note === device || note === "UNKNOWN"))
    return passesByPassword(withPasswordAlone) ? "instead" : undefined;
  const needsBoth = grantedByTouchAlone.length === 0 && !withPasswordAlone.some(isGranted);
  return needsBoth && passesByPassword(pathsThrough(device, stack, true, true)) ? "as_well" : undefined;
}

/** Whether a conversation that is broken off can reach a `pam_faillock authfail` rule. */
function countsBreakOff(stack: ClassifiedStack, account: Account): boolean {
  const counts = (rule: Rule) =>
    rule.module === "pam_faillock" &&
    rule.installed &&
    rule.args.includes("authfail") &&
    !isExempt(rule, account);
  const rules = rulesOf(stack);
  if (rules.some(isUnreadable)) return rules.some(({ module }) => module === "pam_faillock");
  // After the agent has hung up, prompts fail, but a device goes on waiting and may still be touched.
  return walk(stack, (rule, note) => ({
    results: isDevice(rule.kind) ? resultsIfUserActs(rule) : rule.unaided,
    note: counts(rule) ? "counted" : note,
  })).some(({ note }) => note);
}

/** Whether an empty answer to `Password:` can only fail. It need not, for example, where a reader follows pam_unix. */
function emptyFails(stack: ClassifiedStack, { isLocal }: Account): boolean {
  const asked = walk(stack, (rule, note) => {
    const refuses = rule.module === "pam_unix" || (rule.module === "pam_sss" && isLocal);
    const asks = rule.kind === "PASSWORD" || (rule.kind === "QUESTION" && ASKS_ALIKE.test(rule.module));
    return {
      results: refuses && rule.installed ? ["auth_err"] : resultsIfUserActs(rule),
      note: asks ? "asked" : note,
    };
  }).filter(({ note }) => note);
  return asked.length > 0 && !asked.some(isGranted);
}

function cameraIn(stack: ClassifiedStack, first: boolean): Camera | undefined {
  const faces = rulesOf(stack).filter(({ kind }) => kind === "FACE");
  if (faces.length === 0) return undefined;
  return {
    first,
    orPassword: first && passwordBeside("FACE", stack) === "instead",
    asksToo: faces.some(asksAsItLooks),
  };
}

export function forecast(user: User, stack = readStack(), account = readAccount(user)): Forecast {
  const classified = classify(stack, account);
  const rules = rulesOf(classified);
  const password: Forecast["password"] = {};
  for (const device of DEVICES) {
    const relation = rules.some(({ kind }) => kind === device) && passwordBeside(device, classified);
    if (relation) password[device] = relation;
  }
  const first = opening(classified);
  return {
    opensWith: METHODS.find((method) => method === first) ?? "NONE",
    camera: cameraIn(classified, first === "FACE"),
    password,
    emptyFails: emptyFails(classified, account),
    countsBreakOff: countsBreakOff(classified, account),
  };
}

/** Whether the stack can succeed when these modules fail. */
export function canSucceedWithout(
  user: User,
  modules: string[],
  stack = readStack(),
  account = readAccount(user),
): boolean {
  return walk(classify(stack, account), (rule, note) => ({
    results: modules.includes(rule.module) ? failuresOf(rule) : resultsIfUserActs(rule),
    note,
  })).some(isGranted);
}
