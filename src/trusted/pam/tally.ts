// Reads pam_faillock's settings and tally. It never writes either.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readAccount, type Account, type User } from "./account.ts";
import { FAILLOCK_SETTINGS, isExempt } from "./modules.ts";
import { readStack, rulesOf, settingsOf, UNKNOWN_OPTIONS, type Rule } from "./stack.ts";

export interface Tally {
  /** What the next failure would be added to. Undefined when the tally can't be read. */
  failures: number | undefined;
  /** The count that locks. Infinity where this user can't be locked. */
  deny: number;
  /** 0 when not locked, or when the tally can't be read. */
  secondsLocked: number;
}

// pam_faillock's `struct tally`: 52 bytes of source, 2 reserved, a 16-bit status, a 64-bit time.
const RECORD_BYTES = 64;
const STATUS_OFFSET = 54;
const TIME_OFFSET = 56;
const VALID = 1;
/** pam_faillock ignores an `unlock_time`, `root_unlock_time` or `fail_interval` of more than a week. */
const MAX_SECONDS = 604_800;

function failureTimes(file: string): number[] | undefined {
  try {
    const tally = readFileSync(file);
    const times = [];
    for (let at = 0; at + RECORD_BYTES <= tally.length; at += RECORD_BYTES) {
      if (tally.readUInt16LE(at + STATUS_OFFSET) & VALID)
        times.push(Number(tally.readBigUInt64LE(at + TIME_OFFSET)));
    }
    return times;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT" ? [] : undefined;
  }
}

/** A number as pam_faillock takes it, or undefined where it logs an error and keeps the value that it had. */
function numberIn(name: string, value: string): number | undefined {
  if (value === "never" && name.endsWith("unlock_time")) return 0;
  const digits = /^\+?\d+/.exec(value)?.[0];
  if (digits === undefined) return undefined;
  return name === "deny" || Number(digits) <= MAX_SECONDS ? Number(digits) : undefined;
}

function tallyUnder(rule: Rule, account: Account, now: number, files: string[]): Tally {
  const settings = settingsOf(rule, files);
  const options = new Map(settings);
  const valuesOf = (wanted: string): string[] =>
    settings.filter(([name]) => name === wanted).map(([, value]) => value);
  const number = (name: string, fallback: number): number =>
    valuesOf(name).reduce((kept, value) => numberIn(name, value) ?? kept, fallback);
  const group = options.get("admin_group");
  const isAdmin = account.uid === 0 || (group !== undefined && account.inGroup(group) === true);
  // A `deny` of 0 never locks, and an `unlock_time` of 0 locks until the tally is reset.
  const deny = isAdmin && !options.has("even_deny_root") ? Infinity : number("deny", 3) || Infinity;
  const usualSpan = number("unlock_time", 600);
  const span = (isAdmin ? number("root_unlock_time", usualSpan) : usualSpan) || Infinity;

  const folder = valuesOf("dir").findLast((path) => path.startsWith("/")) ?? "/run/faillock";
  const times = failureTimes(join(folder, account.name));
  if (!times || options.has(UNKNOWN_OPTIONS)) return { failures: undefined, deny, secondsLocked: 0 };
  const countAt = (moment: number) =>
    times.filter((time) => moment - time < number("fail_interval", 900)).length;
  const latest = times.reduce((one, other) => Math.max(one, other), 0);
  if (countAt(latest) < deny) return { failures: countAt(now), deny, secondsLocked: 0 };
  // Once a lock has run out, pam_faillock forgets the failures that caused it.
  const secondsLocked = Math.max(0, latest + span - now);
  return { failures: secondsLocked > 0 ? countAt(latest) : 0, deny, secondsLocked };
}

/** Each pam_faillock rule has settings of its own, so this returns the tally under the strictest. */
export function readTally(
  user: User,
  stack = readStack(),
  account = readAccount(user),
  now = Date.now() / 1000,
  files = FAILLOCK_SETTINGS,
): Tally {
  const rules = rulesOf(stack).filter(
    (rule) => rule.module === "pam_faillock" && !isExempt(rule, account, files),
  );
  const tallies = rules.map((rule) => tallyUnder(rule, account, now, files));
  tallies.sort((one, other) => other.secondsLocked - one.secondsLocked || one.deny - other.deny || 0);
  return tallies[0] ?? { failures: 0, deny: Infinity, secondsLocked: 0 };
}
