import { join } from "node:path";
import { readBytes, readText } from "../files/read.ts";
import type { Rule } from "./stack.ts";

// pam_faillock's `struct tally`: 52 bytes of source, 2 reserved, a 16-bit status, a 64-bit time.
const RECORD_BYTES = 64;
const STATUS_OFFSET = 54;
const TIME_OFFSET = 56;
const VALID = 1;

export function countsFailures(stack: Rule[]): boolean {
  return stack.some((rule) => rule.module === "pam_faillock");
}

function settingsOf(stack: Rule[]): Map<string, string> {
  const args = stack.find((rule) => rule.module === "pam_faillock")?.args ?? [];
  const file = args.find((arg) => arg.startsWith("conf="))?.slice(5) ?? "/etc/security/faillock.conf";
  const lines = (readText(file) ?? "").replace(/#.*/g, "").split("\n");
  return new Map(
    [...lines, ...args].map((line) => {
      const [key = "", value = ""] = line.trim().split(/\s*=\s*|\s+/);
      return [key, value];
    }),
  );
}

function failureTimes(tally: Buffer): number[] {
  const times = [];
  for (let at = 0; at + RECORD_BYTES <= tally.length; at += RECORD_BYTES) {
    if (tally.readUInt16LE(at + STATUS_OFFSET) & VALID)
      times.push(Number(tally.readBigUInt64LE(at + TIME_OFFSET)));
  }
  return times;
}

/** Seconds until pam_faillock lets the user in: 0 when not locked, or when the tally can't be read. */
export function secondsLocked(stack: Rule[], user: string, now = Date.now() / 1000): number {
  if (!countsFailures(stack) || user === "root") return 0;
  const settings = settingsOf(stack);
  const times = failureTimes(
    readBytes(join(settings.get("dir") ?? "/run/faillock", user)) ?? Buffer.alloc(0),
  );
  const latest = Math.max(...times);
  const recent = times.filter((time) => latest - time < Number(settings.get("fail_interval") ?? 900));
  const deny = Number(settings.get("deny") ?? 3);
  if (!(deny > 0 && recent.length >= deny)) return 0;
  // "never" and 0 both mean until an administrator resets it.
  return Math.max(0, latest + (Number(settings.get("unlock_time") ?? 600) || Infinity) - now);
}
