// `sudo`: runs a command as another user through pkexec, so that the card asks and the caller never sees the password.
// Nothing here touches process.stdout or process.stderr, since Node would make the caller's pipes non-blocking.
import { closeSync, readFileSync, writeSync } from "node:fs";
import { constants } from "node:os";
import { errorText, visible } from "../../base/text/display.ts";
import { buildEnvCommand, buildSudoArguments } from "../../describe/sudo-command-line.ts";
import { NO_NEW_PRIVILEGES, NO_PKEXEC, SudoError } from "../sudo/failures.ts";
import { parseSudoOptions, type SudoOptions } from "../sudo/options.ts";
import { pkexecEnvironment, planCall } from "../sudo/plan.ts";
import { decodeWords } from "../sudo/raw-bytes.ts";
import { runDirectly, runThroughPkexec, type Ending } from "../sudo/run-command.ts";
import {
  findSystemProgram,
  restoreOpenFilesLimit,
  hasNoNewPrivileges,
  listedShells,
  surroundingsFor,
} from "../sudo/surroundings.ts";
import type { Invocation } from "./commands.ts";

/** sudo adds these bits to the caller's umask, so that root's new files are never writable by others. */
const LEAST_UMASK = 0o022;

function run(options: SudoOptions): Promise<Ending> {
  const surroundings = surroundingsFor(options.user);
  const { caller, target } = surroundings;
  const call = planCall(options, surroundings);
  const environment = pkexecEnvironment(surroundings, listedShells());
  const limited = restoreOpenFilesLimit();
  process.umask(process.umask(LEAST_UMASK) | LEAST_UMASK);

  if (target.uid === caller.uid) {
    const identity = { HOME: target.home, USER: target.name, LOGNAME: target.name };
    return runDirectly([...limited, ...buildEnvCommand(call, caller)], { ...environment, ...identity });
  }
  if (caller.uid !== 0 && hasNoNewPrivileges()) throw new SudoError(NO_NEW_PRIVILEGES);
  const pkexec = findSystemProgram("pkexec");
  if (!pkexec) throw new SudoError(NO_PKEXEC);
  return runThroughPkexec([...limited, pkexec, ...buildSudoArguments(call, caller)], environment);
}

/** Ends as the command did. Like sudo, it dies of the same signal, which tells a calling shell to stop its script. */
function endAs(ending: Ending): never {
  // As it exits, Node would put the terminal's modes back, even under a pager further down the pipeline.
  for (const descriptor of [0, 1, 2]) closeSync(descriptor);
  if (typeof ending === "number") process.exit(ending);
  // Removing a signal's last listener restores its default action, also where Node ignores it, as with SIGPIPE.
  if (ending !== "SIGKILL") process.on(ending, () => undefined).removeAllListeners(ending);
  process.kill(process.pid, ending);
  process.exit(128 + constants.signals[ending]);
}

/** The same words, with the bytes that Node has replaced for not being UTF-8. */
function exactly(words: string[]): string[] {
  if (!words.some((word) => word.includes("\uFFFD"))) return words;
  return decodeWords(readFileSync("/proc/self/cmdline")).slice(-words.length);
}

export async function main({ words }: Invocation): Promise<number> {
  try {
    const options = parseSudoOptions(exactly(words));
    return options ? endAs(await run(options)) : 0;
  } catch (error) {
    writeSync(2, `sudo: ${visible(errorText(error))}\n`);
    return endAs(1);
  }
}
