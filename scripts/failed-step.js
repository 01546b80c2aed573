// How a step of the set-up or of the demo fails: in one or two lines, with the details in a log. It needs only Node.
import { appendFileSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const SET_UP_LOG = join(import.meta.dirname, "../.cache/set-up.log");
const MAX_CAUSE_LENGTH = 200;

/** The first line that speaks of an error, or else the last line. Code, JSON and stack frames are left to the log. */
export function likelyCause(output) {
  const lines = output
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => /\w/.test(line) && !/[{}]|=>|^at /.test(line));
  const cause = lines.find((line) => /error(:| )|^E: /i.test(line)) ?? lines.at(-1);
  return cause?.slice(0, MAX_CAUSE_LENGTH);
}

export function failureText(step, log, cause) {
  return [`${step} failed. The whole output is in ${log}`, cause].filter(Boolean).join("\n  ");
}

/** Returns the log's path, which is another one where the source folder can't be written to. */
function writeLog(text) {
  try {
    mkdirSync(dirname(SET_UP_LOG), { recursive: true });
    appendFileSync(SET_UP_LOG, text);
    return SET_UP_LOG;
  } catch {
    const log = join(tmpdir(), `quickshell-polkit-agent-set-up-${process.pid}.log`);
    appendFileSync(log, text, { flag: "wx" });
    return log;
  }
}

export function failStep(step, output, cause = likelyCause(output)) {
  console.error(failureText(step, writeLog(`\n== ${step}\n${output}\n`), cause));
  process.exit(1);
}

/** The same for something that was thrown. An error that is marked `reported` has had its lines already. */
export function failStepWith(step, error) {
  if (error.reported) process.exit(1);
  failStep(step, error.stack ?? String(error), likelyCause(error.message ?? "") ?? "");
}
