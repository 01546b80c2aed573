// Whether the user has just started the requesting command in a terminal, and so expects the prompt.
import { statSync } from "node:fs";
import { readText } from "../../base/files/read.ts";
import { now } from "../../base/time/clock.ts";
import { readProcess } from "./processes.ts";

/** Someone who has to wait longer than this for the prompt looks for it before they type. */
const JUST_NOW_MS = 1500;
/** /proc counts a process's start time in hundredths of a second since the boot. */
const MS_PER_TICK = 10;
/** The kernel moves a terminal's access time only every eight seconds, so that it does not reveal keystrokes. */
const ACCESS_TIME_STEP_MS = 8000;
/** The major device number of /dev/pts/N. */
const PSEUDO_TERMINAL = 136;

/** Returns the process group of a process that is in its terminal's foreground. */
function foregroundJobOf(pid: number): number | undefined {
  const afterName = readText(`/proc/${pid}/stat`)?.replace(/^.*\) /s, "") ?? "";
  const [, , group, , , foregroundGroup] = afterName.split(" ").map(Number);
  return group === foregroundGroup ? group : undefined;
}

/** Whether a program has read from this terminal lately, as a shell does when the user presses Enter. */
function hadInputLately(device: number): boolean {
  const major = (device >> 8) & 0xfff;
  const minor = (device & 0xff) | ((device >>> 20) << 8);
  if (major !== PSEUDO_TERMINAL) return false;
  try {
    // A file's times are times of day, so this is one age that can't be measured on the boot clock.
    return Date.now() - statSync(`/dev/pts/${minor}`).atimeMs < ACCESS_TIME_STEP_MS + JUST_NOW_MS;
  } catch {
    return false;
  }
}

/**
 * True for a process in a terminal's foreground job that began a moment ago. In `make && pkexec make install` the shell
 * also starts a new job, long after the user has turned to something else, so the terminal must have had input too.
 */
export function wasJustStarted(pid: number): boolean {
  const requester = readProcess(pid);
  const job = foregroundJobOf(pid);
  if (!requester || job === undefined) return false;
  // The first command of a pipeline leads the job, and may have ended already.
  const { startTime } = readProcess(job) ?? requester;
  return now() - startTime * MS_PER_TICK < JUST_NOW_MS && hadInputLately(requester.terminal);
}
