// What each PAM module does in an `auth` stack, going by its source.
import { dirname } from "node:path";
import type { Device } from "../auth/types.ts";
import type { Account } from "./account.ts";
import { optionsOf, UNKNOWN_OPTIONS, type Rule } from "./stack.ts";
import { actionsOf } from "./walk.ts";

/**
 * What the user meets at a rule. PASSWORD is pam_unix's prompt, and QUESTION is any other. MESSAGE only prints, and
 * NOTHING does not show at all. FACE and PASSIVE can succeed without any act. UNKNOWN may do anything.
 */
export type Kind = Device | "FACE" | "PASSWORD" | "QUESTION" | "MESSAGE" | "PASSIVE" | "UNKNOWN" | "NOTHING";

export interface Behaviour {
  kind: Kind;
  /** What the module is expected to return with no answer and no touch. For consent, unasked.ts assumes worse. */
  unaided: string[];
}

/** These never decide the outcome. */
const INERT = /^pam_(env|faildelay|warn|cap|group)$/;
/** These pass or fail by something that the agent does not look at, and ask nothing. */
const GATES = /^pam_(nologin|shells|securetty|access|listfile|wheel|gnome_keyring)$/;
/** These ask for a password or a code. */
const ASKING = /^pam_(sss|krb5|ldap|winbind|oath|yubico|systemd_home)$/;
/** These may ask for the password in order to keep it, and succeed whether or not it is right. */
const STASHING = /^pam_(kwallet5?|mount|ecryptfs|fscrypt|gnupg|systemd_loadkey)$/;
/** These can succeed by something that is merely present, such as a timestamp or a USB stick. */
const PASSIVE = /^pam_(python3?|face\w*|timestamp|rootok|ssh_agent_auth|usb)$/;
const SUCCEED_IF_FLAGS = /^(debug|quiet|quiet_fail|quiet_success|audit)$/;

export const keyOptions = (rule: Rule) => optionsOf(rule, ["/etc/security/pam_u2f.conf"]);

export const FAILLOCK_SETTINGS = ["/etc", "/usr/etc", "/usr/lib", "/usr/share/pam"].map(
  (root) => `${root}/security/faillock.conf`,
);

/** Whether this pam_faillock rule passes over the user altogether. */
export function isExempt(rule: Rule, account: Account, files = FAILLOCK_SETTINGS): boolean {
  return !account.isLocal && optionsOf(rule, files).has("local_users_only");
}

/** Whether this pam_u2f rule may succeed without a touch, even for a user who has a security key. */
export function isLaxKey(rule: Rule): boolean {
  const options = keyOptions(rule);
  return (
    options.has("alwaysok") ||
    options.has(UNKNOWN_OPTIONS) ||
    parseInt(options.get("userpresence") ?? "") === 0
  );
}

/** Howdy 2 is a script for pam_python, with its settings beside it. */
const howdyScript = ({ module, args }: Rule) =>
  /^pam_python3?$/.test(module) ? args.find((arg) => arg.includes("howdy")) : undefined;

export const isHowdy = (rule: Rule): boolean =>
  rule.module === "pam_howdy" || howdyScript(rule) !== undefined;

export const isFace = (rule: Rule): boolean => isHowdy(rule) || rule.module.startsWith("pam_gaze");

export function howdyOptions(rule: Rule): Map<string, string> {
  const script = howdyScript(rule);
  const folders = script ? [dirname(script)] : ["/etc/howdy", "/usr/local/etc/howdy"];
  return optionsOf(
    { ...rule, args: [] },
    folders.map((folder) => `${folder}/config.ini`),
  );
}

/** The failures that the rule's control tells apart. "default" stands for all those that it does not name. */
export function failuresOf({ control }: Rule): string[] {
  const named = [...actionsOf(control).keys()];
  return ["default", ...named.filter((result) => !/^(success|ignore|new_authtok_reqd)$/.test(result))];
}

/** Evaluates a pam_succeed_if rule with one condition on the user or the service. For any other it returns undefined. */
function holds(args: string[], account: Account): boolean | undefined {
  const [field, test = "", value = "", ...more] = args.filter((arg) => !SUCCEED_IF_FLAGS.test(arg));
  if (more.length > 0) return undefined;
  if (field === "uid") {
    const difference = account.uid - Number(value);
    const comparisons = new Map([
      ["<", difference < 0],
      ["<=", difference <= 0],
      ["eq", difference === 0],
      ["ne", difference !== 0],
      [">=", difference >= 0],
      [">", difference > 0],
    ]);
    return Number.isNaN(difference) ? undefined : comparisons.get(test);
  }
  if (field === "user" && /^(not)?ingroup$/.test(test)) {
    const member = account.inGroup(value);
    return member === undefined ? undefined : member === (test === "ingroup");
  }
  if ((field !== "user" && field !== "service") || !/^(!?=|(not)?in)$/.test(test)) return undefined;
  const subject = field === "user" ? account.name : "polkit-1";
  return value.split(":").includes(subject) === (test === "=" || test === "in");
}

export function behaviourOf(rule: Rule, account: Account): Behaviour {
  const { module, args } = rule;
  const failures = failuresOf(rule);
  const anything = ["success", "ignore", ...failures];
  const quietly = (...unaided: string[]): Behaviour => ({ kind: "NOTHING", unaided });
  const check = (passes: boolean | undefined, failure = "auth_err") =>
    passes === undefined ? quietly("success", ...failures) : quietly(passes ? "success" : failure);

  if (!rule.installed) return quietly("module_unknown");
  if (module === "pam_permit" || module === "pam_deny") return check(module === "pam_permit");
  if (module === "pam_localuser") return check(args.length > 0 ? undefined : account.isLocal, "perm_denied");
  if (module === "pam_usertype")
    return check(args.includes("use_uid") ? undefined : account.isRegular === args.includes("isregular"));
  if (module === "pam_succeed_if") return check(holds(args, account));
  if (module === "pam_systemd_home" && account.isLocal) return quietly("user_unknown");
  if (module === "pam_faillock") {
    if (isExempt(rule, account)) return quietly("success");
    return quietly(args.includes("authfail") ? "ignore" : "success", "auth_err");
  }
  if (module === "pam_echo") return { kind: "MESSAGE", unaided: ["success", "ignore"] };
  if (module === "pam_unix")
    return args.includes("use_first_pass")
      ? { kind: "QUESTION", unaided: ["auth_err"] }
      : { kind: "PASSWORD", unaided: ["authtok_err"] };
  if (module === "pam_fprintd") return { kind: "FINGERPRINT", unaided: failures };
  if (module === "pam_u2f") {
    const options = keyOptions(rule);
    const asks =
      options.has("interactive") || options.has("manual") || options.get("pinverification") === "1";
    return {
      kind: asks ? "QUESTION" : "FIDO",
      unaided: options.has("nouserok") || isLaxKey(rule) ? anything : failures,
    };
  }
  if (isFace(rule)) return { kind: "FACE", unaided: anything };
  if (module === "pam_exec" && !args.some((arg) => arg.startsWith("type=")))
    return { kind: "UNKNOWN", unaided: ["success", ...failures] };
  if (INERT.test(module)) return quietly("ignore", ...(module === "pam_cap" ? ["success"] : []));
  if (GATES.test(module)) return quietly(...anything);
  if (ASKING.test(module))
    return {
      kind: "QUESTION",
      unaided: args.some((arg) => arg.startsWith("ignore_")) ? ["ignore", ...failures] : failures,
    };
  if (STASHING.test(module)) return { kind: "QUESTION", unaided: anything };
  return { kind: PASSIVE.test(module) ? "PASSIVE" : "UNKNOWN", unaided: anything };
}
