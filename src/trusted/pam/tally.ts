// Reads pam_faillock's settings and tally. It never writes either.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readAccount, type Account, type User } from "./account.ts";
import { FAILLOCK_SETTINGS, isExempt } from "./modules.ts";
import { optionsOf, readStack, rulesOf, UNKNOWN_OPTIONS, type Rule } from "./stack.ts";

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

function tallyUnder(rule: Rule, account: Account, now: number, files: string[]): Tally {
  const options = optionsOf(rule, files);
  const number = (key: string, fallback: number) =>
    Number(
      /^\+?\d+/.exec(options.get(key)?.replace(/^never$/, key.endsWith("unlock_time") ? "0" : "") ?? "") ??
        fallback,
    );
  const group = options.get("admin_group");
  const isAdmin = account.uid === 0 || (group !== undefined && account.inGroup(group) === true);
  // 0 means no limit, and a lock that lasts until it is reset.
  const deny = isAdmin && !options.has("even_deny_root") ? Infinity : number("deny", 3) || Infinity;
  const usualSpan = number("unlock_time", 600);
  const span = (isAdmin ? number("root_unlock_time", usualSpan) : usualSpan) || Infinity;

  const folder = options.get("dir");
  const times = failureTimes(join(folder?.startsWith("/") ? folder : "/run/faillock", account.name));
  if (!times || options.has(UNKNOWN_OPTIONS)) return { failures: undefined, deny, secondsLocked: 0 };
  const countAt = (moment: number) =>
    times.filter((time) => moment - time < number("fail_interval", 900)).length;
  const latest = times.reduce((one, other) => Math.max(one, other), 0);
  if (countAt(latest) < deny) return { failures: countAt(now), deny, secondsLocked: 0 };
  // A lock that has run out takes its failures with it.
  const secondsLocked = Math.max(0, latest + span - now);
  return { failures: secondsLocked > 0 ? countAt(latest) : 0, deny, secondsLocked };
}

/** Each pam_faillock rule has settings of its own, so the strictest one speaks. */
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
