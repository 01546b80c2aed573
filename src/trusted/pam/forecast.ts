// Questions about what a user's PAM stack will do, each answered by a walk through it.
import type { Camera, Device, Forecast, Method } from "../auth/types.ts";
import { readAccount, type Account, type User } from "./account.ts";
import {
  aided,
  classify,
  isDevice,
  isGranted,
  isPrompt,
  isUnreadable,
  type ClassifiedStack,
} from "./classify.ts";
import { failuresOf, isExempt } from "./modules.ts";
import { asksAsItLooks } from "./traits.ts";
import { readStack, rulesOf, type Rule } from "./stack.ts";
import { walk, type Path } from "./walk.ts";

const DEVICES: Device[] = ["FINGERPRINT", "FIDO"];
const METHODS: Method[] = [...DEVICES, "PASSWORD"];
/** Their prompt may read as pam_unix's does. */
const ASKS_ALIKE = /^pam_(sss|krb5|ldap|winbind|systemd_home)$/;

/** The kind of rule that the user meets first, where every path agrees. */
function opening(stack: ClassifiedStack): string | undefined {
  const ends = walk(stack, (rule, first) => ({
    results: aided(rule),
    note: first || (rule.kind === "NOTHING" ? "" : rule.kind),
  }));
  // A path that refuses without a word, as for a locked account, opens with nothing at all.
  const openings = new Set(ends.filter((end) => end.note || isGranted(end)).map(({ note }) => note));
  return openings.size === 1 ? [...openings][0] : undefined;
}

function passwordBeside(device: Device | "FACE", stack: ClassifiedStack): "instead" | "as_well" | undefined {
  /** The paths through the device, each noted with what is asked next: the device itself if nothing is. */
  const ends = (touched: boolean, answered: boolean) =>
    walk(stack, (rule, note) => {
      const { kind } = rule;
      const succeeds = kind === device ? touched : isPrompt(kind) && answered;
      const results = succeeds
        ? ["success"]
        : isDevice(kind) || kind === device
          ? failuresOf(rule)
          : rule.unaided;
      if (!note) return { results, note: kind === device ? device : isPrompt(kind) ? "too early" : "" };
      return { results, note: note === device && (isPrompt(kind) || kind === "UNKNOWN") ? kind : note };
    }).filter(({ note }) => note && note !== "too early");
  const passesByPassword = (paths: Path[]) =>
    paths.some((path) => isGranted(path) && path.note === "PASSWORD") &&
    paths.every(({ note }) => note === "PASSWORD" || note === device);

  const byTouch = ends(true, false).filter(isGranted);
  const byPassword = ends(false, true);
  if (byTouch.some(({ note }) => note === device || note === "UNKNOWN"))
    return passesByPassword(byPassword) ? "instead" : undefined;
  const needsBoth = byTouch.length === 0 && !byPassword.some(isGranted);
  return needsBoth && passesByPassword(ends(true, true)) ? "as_well" : undefined;
}

function countsBreakOff(stack: ClassifiedStack, account: Account): boolean {
  const counts = (rule: Rule) =>
    rule.module === "pam_faillock" &&
    rule.installed &&
    rule.args.includes("authfail") &&
    !isExempt(rule, account);
  const rules = rulesOf(stack);
  if (rules.some(isUnreadable)) return rules.some(({ module }) => module === "pam_faillock");
  // A reader or a key goes on waiting after the hang-up, and may still be touched.
  return walk(stack, (rule, note) => ({
    results: isDevice(rule.kind) ? aided(rule) : rule.unaided,
    note: counts(rule) ? "counted" : note,
  })).some(({ note }) => note);
}

/** Whether no path grants once `Password:` has had an empty answer. A reader after pam_unix is such a path. */
function emptyFails(stack: ClassifiedStack, { isLocal }: Account): boolean {
  const asked = walk(stack, (rule, note) => {
    const refuses = rule.module === "pam_unix" || (rule.module === "pam_sss" && isLocal);
    const asks = rule.kind === "PASSWORD" || (rule.kind === "QUESTION" && ASKS_ALIKE.test(rule.module));
    return { results: refuses && rule.installed ? ["auth_err"] : aided(rule), note: asks ? "asked" : note };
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
    results: modules.includes(rule.module) ? failuresOf(rule) : aided(rule),
    note,
  })).some(isGranted);
}
