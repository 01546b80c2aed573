// Turns sudo's options into the call that pkexec is given, and into pkexec's environment. No I/O.
import { REASON_VARIABLE, SAFE_PATH, type SudoCall } from "../../describe/sudo-command-line.ts";
import { SudoError } from "./failures.ts";
import type { SudoOptions } from "./options.ts";

export interface Account {
  name: string;
  uid: number;
  gid: number;
  home: string;
  shell: string;
}

/** What the plan needs to know about the machine. */
export interface Surroundings {
  caller: Account;
  target: Account;
  environment: Record<string, string | undefined>;
  /** The caller's working folder, if the target user is sure to be able to change to it. */
  enterableFolder: string | undefined;
  /** "hidden" where the caller may not look, as in /root. The target user may still find a file there. */
  examine(path: string): "program" | "folder" | "file" | "missing" | "hidden";
}

/** env takes any word with an equals sign for a variable, so such a program is started by a `nice` that changes nothing. */
export function prefixForEnv(program: string): string[] {
  return program.includes("=") ? ["nice", "-n", "0", "--"] : [];
}

/**
 * sudo escapes all but letters, digits, "_", "-" and "$" for the shell, so variables expand and nothing else does.
 * A slash or a dot means the same without its backslash, and the card is easier to read without.
 */
function shellCode(command: string[]): string {
  return command.map((word) => word.replace(/[^\w$/.\u0080-\uffff-]/g, "\\$&")).join(" ");
}

function commandFor(
  { shell, command }: SudoOptions,
  { caller, target, environment }: Surroundings,
): string[] {
  const code = command.length > 0 ? ["-c", shellCode(command)] : [];
  if (shell === "login") return [target.shell, "-l", ...code];
  if (shell === "caller") return [environment.SHELL || caller.shell, ...code];
  return command;
}

/** The program's path. It is looked for before the card, so that nobody types a password for a typo. */
function locate(program: string, surroundings: Surroundings): string {
  const isPath = program.includes("/");
  const candidates = isPath ? [program] : SAFE_PATH.split(":").map((folder) => `${folder}/${program}`);
  const found = candidates.find((path) => {
    const kind = surroundings.examine(path);
    return kind === "program" || (kind === "hidden" && isPath);
  });
  if (found === undefined) throw new SudoError(`${program}: command not found`);
  return found;
}

function folderFor({ shell }: SudoOptions, surroundings: Surroundings): string | undefined {
  const { home } = surroundings.target;
  // Like sudo, -i stays in the caller's folder if the user has no home.
  const hasHome = home.startsWith("/") && ["folder", "hidden"].includes(surroundings.examine(home));
  return shell === "login" && hasHome ? home : surroundings.enterableFolder;
}

export function planCall(options: SudoOptions, surroundings: Surroundings): SudoCall {
  const { variables } = options;
  const [typed = "", ...args] = commandFor(options, surroundings);
  const path = locate(typed, surroundings);
  // sudo searches the safe PATH even if the caller sets another for the command. env would search the new one.
  const program = variables.some((variable) => variable.startsWith("PATH=")) ? path : typed;
  return {
    user: surroundings.target.name,
    folder: folderFor(options, surroundings),
    reason: options.reason ?? surroundings.environment[REASON_VARIABLE] ?? "",
    variables,
    command: [...prefixForEnv(program), program, ...args],
  };
}

const PASSED_ON = /^(?:LANG|LANGUAGE|LINGUAS|LC_[A-Z]+|TERM|COLORTERM)$/;
const SUSPICIOUS_VALUE = /[/%]|\.\./;

/**
 * pkexec passes on the language, the terminal's type and SHELL, and drops the rest. It refuses the whole call over a
 * suspicious value, or over a shell that is not in /etc/shells, so those are left out here.
 */
export function pkexecEnvironment(
  { environment, target }: Surroundings,
  listedShells: string[],
): Record<string, string> {
  const passed: Record<string, string> = { TERM: "unknown" };
  for (const [name, value] of Object.entries(environment))
    if (value !== undefined && PASSED_ON.test(name) && !SUSPICIOUS_VALUE.test(value)) passed[name] = value;
  if (listedShells.includes(target.shell)) passed.SHELL = target.shell;
  return passed;
}
