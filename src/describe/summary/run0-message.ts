import type { Facts } from "../../trusted/auth/types.ts";
import { RUN0 } from "../language/words.ts";
import { commandLine, visible } from "../../base/text/display.ts";
import { UNITS_ACTION } from "./systemd-tools.ts";
import { defaultProgram, readArguments } from "./run0-arguments.ts";

export interface Run0 {
  /** The name itself for a system program, and the whole path of any that the caller's PATH or folder chooses. */
  locate(program: string): string;
  /** The caller's SHELL, if that is not in /etc/shells. run0 starts it when there is no command. */
  oddShell: string | undefined;
}

/** The whole command is shown beside the message. */
const MAX_LENGTH = 200;
/** With these, the caller's PATH and SHELL don't choose the program. */
const CHOSEN_ELSEWHERE = ["machine", "via-shell", "login"];

/** What is asked for: the part that must be shown whole, and the program's arguments, which may be cut. */
function wordsOf(args: string[], run0: Run0): { whole: string; rest: string[] } | undefined {
  const { options, given, command } = readArguments(args);
  const names = given.map(({ name }) => name);
  // `run0 -v` runs nothing. It only obtains a temporary authorization for later commands.
  if (names.includes("validate")) return undefined;
  if (!command) return { whole: commandLine(options), rest: [] };

  const byCaller = !names.some((name) => CHOSEN_ELSEWHERE.includes(name));
  const [typed = byCaller ? defaultProgram(given, run0.oddShell) : undefined, ...rest] = command;
  if (typed === undefined)
    return { whole: options.length > 0 ? `${RUN0.shell()} (${commandLine(options)})` : RUN0.shell(), rest };
  const program = byCaller ? run0.locate(typed) : typed;
  return { whole: commandLine([...options, ...(program.startsWith("-") ? ["--"] : []), program]), rest };
}

/** systemd's message for run0 names only a unit. This one has the options and the command in place of `%1`. */
export function run0Message(
  { actionId, message, requester }: Facts,
  template: string,
  identify?: () => Run0,
): string {
  const run0 = actionId === UNITS_ACTION && !requester.truncated && identify?.();
  const words = run0 && wordsOf(requester.command.slice(1), run0);
  if (!words || words.whole.length > MAX_LENGTH) return message;
  const line = words.rest.length > 0 ? `${words.whole} ${commandLine(words.rest)}` : words.whole;
  // The cut must not split a surrogate pair.
  const short = line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH).replace(/\p{Cs}$/u, "")}…` : line;
  // Frontends leave zero-width joiners in a message, since some languages spell with them. In a command they must show.
  return RUN0.headline(template).replaceAll("%1", () => short.replace(/[\u200c\u200d]/g, visible));
}
