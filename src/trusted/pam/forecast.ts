// Questions about what a user's PAM stack will do, each answered by a walk through it.
import type { Device, Forecast, Method } from "../auth/types.ts";
import { readText } from "../../base/files/read.ts";
import { readAccount, type Account, type User } from "./account.ts";
import { isExempt } from "./faillock.ts";
import { behaviourOf, failuresOf, keyOptions, type Behaviour, type Kind } from "./modules.ts";
import { readStack, rulesOf, UNREADABLE, type Rule, type Stack } from "./stack.ts";
import { walk, type Path } from "./walk.ts";

type Actor = Rule & Behaviour;
/** A stack whose rules each know what they do for one user. */
type Cast = Stack<Actor>;

const DEVICES: Device[] = ["FINGERPRINT", "FIDO"];
/** Their prompt may read as pam_unix's does. */
const ASKS_ALIKE = /^pam_(sss|krb5|ldap|winbind|systemd_home)$/;
const METHODS: Method[] = [...DEVICES, "PASSWORD"];

function cast(stack: Stack, account: Account): Cast {
  return stack.map((entry) =>
    Array.isArray(entry) ? cast(entry, account) : { ...entry, ...behaviourOf(entry, account) },
  );
}

const isDevice = (kind: Kind) => kind === "FINGERPRINT" || kind === "FIDO";
const isPrompt = (kind: Kind) => kind === "PASSWORD" || kind === "QUESTION";
const takesEmpty = ({ module, args }: Rule) =>
  module === "pam_unix" && args.some((arg) => arg.startsWith("nullok"));
const isGranted = ({ standing }: Path) => standing === "granted";
const isUnreadable = ({ file }: Rule) => file === UNREADABLE.file;
/** What a module may return when the user may answer or touch, rightly or not. */
const aided = ({ kind, unaided }: Actor) =>
  isDevice(kind) || isPrompt(kind) ? ["success", "auth_err", ...unaided] : unaided;

function opensWith(stack: Cast): Method {
  const ends = walk(stack, (rule, first) => ({
    results: aided(rule),
    note: first || (rule.kind === "NOTHING" ? "" : rule.kind),
  }));
  // A path that refuses without a word, as for a locked account, opens with nothing at all.
  const openings = new Set(ends.filter((end) => end.note || isGranted(end)).map(({ note }) => note));
  return METHODS.find((method) => openings.size === 1 && openings.has(method)) ?? "NONE";
}

function passwordBeside(device: Device, stack: Cast): "instead" | "as_well" | undefined {
  /** The paths through the device, each noted with what is asked next: the device itself if nothing is. */
  const ends = (touched: boolean, answered: boolean) =>
    walk(stack, (rule, note) => {
      const { kind } = rule;
      const succeeds = kind === device ? touched : isPrompt(kind) && answered;
      const results = succeeds ? ["success"] : isDevice(kind) ? failuresOf(rule) : rule.unaided;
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

function countsBreakOff(stack: Cast, account: Account): boolean {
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
function emptyFails(stack: Cast, { isLocal }: Account): boolean {
  const asked = walk(stack, (rule, note) => {
    const refuses = rule.module === "pam_unix" || (rule.module === "pam_sss" && isLocal);
    const asks = rule.kind === "PASSWORD" || (rule.kind === "QUESTION" && ASKS_ALIKE.test(rule.module));
    return { results: refuses && rule.installed ? ["auth_err"] : aided(rule), note: asks ? "asked" : note };
  }).filter(({ note }) => note);
  return asked.length > 0 && !asked.some(isGranted);
}

/** Whether pam_unix may let the account in without asking. */
export function mayBeBlank(stack: Stack, account: Account): boolean {
  return rulesOf(stack).some(takesEmpty) && account.hasEmptyPassword() !== false;
}

export function forecast(user: User, stack = readStack(), account = readAccount(user)): Forecast {
  const actors = cast(stack, account);
  const rules = rulesOf(actors);
  const password: Forecast["password"] = {};
  for (const device of DEVICES) {
    const standing = rules.some(({ kind }) => kind === device) && passwordBeside(device, actors);
    if (standing) password[device] = standing;
  }
  const keys = rules.filter(({ module }) => module === "pam_u2f");
  return {
    opensWith: opensWith(actors),
    password,
    emptyFails: emptyFails(actors, account),
    countsBreakOff: countsBreakOff(actors, account),
    keyCues: keys.flatMap((rule) => keyOptions(rule).get("cue_prompt") ?? []),
  };
}

/** Whether this is a pam_echo that prints the text. Its `%u` and the like match anything. */
function echoes({ kind, args }: Actor, text: string): boolean {
  if (kind !== "MESSAGE") return false;
  const file = args.findLast((arg) => arg.startsWith("file="))?.slice(5);
  const template = (file ? readText(file) : args.join(" ")) ?? "%?";
  const pattern = template.trim().replace(/%.|\W/g, (part) => (part.length > 1 ? ".*" : `\\${part}`));
  return new RegExp(`^${pattern}$`, "s").test(text.trim());
}

/** PAM has succeeded with no answer, and this cue was its last word. Could that have come without the touch? */
export function couldPassUnasked(
  user: User,
  cue: { text: string; method: Device },
  stack = readStack(),
  account = readAccount(user),
): boolean {
  const actors = cast(stack, account);
  const rules = rulesOf(actors);
  const speakers = rules.filter((rule) => echoes(rule, cue.text));
  const unknown = rules.filter(({ kind }) => kind === "UNKNOWN");
  const waiting = [
    ...rules.filter(({ kind }) => kind === cue.method),
    ...unknown.filter((rule) => speakers.some((echo) => rules[rules.indexOf(echo) + 1] === rule)),
  ];
  if (waiting.length === 0 && unknown.length === 1) waiting.push(...unknown);
  if (waiting.length === 0 || rules.some(isUnreadable)) return true;

  const passes = (emptyPassword: boolean) =>
    walk(actors, (rule, cued) => {
      const note = waiting.includes(rule) || speakers.includes(rule) ? "cued" : cued;
      // A device that gives a cue can't have succeeded after the last word. One that gives none can.
      const unheard =
        isDevice(rule.kind) && (!note || (rule.kind === "FIDO" && !keyOptions(rule).has("cue")));
      if (unheard || (takesEmpty(rule) && emptyPassword)) return { results: aided(rule), note };
      const untouched = rule.kind === "UNKNOWN" && waiting.includes(rule);
      return { results: rule.unaided.filter((result) => !untouched || result !== "success"), note };
    }).some((end) => end.note && isGranted(end));
  return passes(false) || (passes(true) && account.hasEmptyPassword() === true);
}

/** PAM has succeeded after the password, and if `quiet`, with no further word. Could a wrong one have passed too? */
export function couldPassWrong(
  user: User,
  quiet: boolean,
  stack = readStack(),
  account = readAccount(user),
): boolean {
  const asked = walk(cast(stack, account), (rule, before) => {
    const { kind, args } = rule;
    const note = isPrompt(kind) ? "asked" : before;
    if (kind === "PASSWORD") return { results: failuresOf(rule), note };
    if (!quiet || !note || (kind === "FIDO" && !keyOptions(rule).has("cue")))
      return { results: aided(rule), note };
    const speaks = kind === "MESSAGE" && args.length > 0 && !args.some((arg) => arg.startsWith("file="));
    return { results: speaks ? [] : rule.unaided, note };
  }).filter(({ note }) => note);
  const rules = rulesOf(cast(stack, account));
  return asked.some(isGranted) || rules.some(isUnreadable) || !rules.some(({ kind }) => isPrompt(kind));
}

/** Whether the stack can succeed when these modules fail. */
export function canSucceedWithout(
  user: User,
  modules: string[],
  stack = readStack(),
  account = readAccount(user),
): boolean {
  return walk(cast(stack, account), (rule, note) => ({
    results: modules.includes(rule.module) ? failuresOf(rule) : aided(rule),
    note,
  })).some(isGranted);
}
