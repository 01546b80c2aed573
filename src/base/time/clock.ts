import { uptime } from "node:os";

/**
 * Milliseconds since the machine booted, in steps of 10. Measure every age with this, and never with the time of day.
 * It is the kernel's CLOCK_BOOTTIME: nobody can set it, and it goes on during a suspend, which `performance.now()`
 * and Node's timers do not.
 */
export function now(): number {
  return Math.round(uptime() * 1000);
}

/** The time of something that has not happened. Its age is infinite. */
export const NEVER = -Infinity;
