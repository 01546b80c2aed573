// The shell code with which the launcher becomes `wrap`'s tool. No I/O.
//
// A child of Node would inherit the launcher's prelude, along with Node's limits and signal dispositions. So for `wrap`
// the launcher runs its prelude and Node in a subshell, and then evaluates what Node has printed: see scripts/launcher.js.
import { commandLine } from "../../base/text/display.ts";
import { ENV_PROGRAM } from "../../describe/sudo-command-line.ts";
import { prefixForEnv } from "./plan.ts";

/** What a program searches when PATH is not set. */
const DEFAULT_PATH = "/usr/local/bin:/usr/bin:/bin";

export type Variable = [name: string, value: string];

/** The variables in the content of /proc/PID/environ. */
export function variablesIn(environ: string): Variable[] {
  return environ.split("\0").flatMap((entry): Variable[] => {
    const at = entry.indexOf("=");
    return at > 0 ? [[entry.slice(0, at), entry.slice(at + 1)]] : [];
  });
}

export function withFirstOnPath(folder: string, variables: Variable[]): Variable[] {
  const hasPath = variables.some(([name]) => name === "PATH");
  const complete: Variable[] = hasPath ? variables : [...variables, ["PATH", DEFAULT_PATH]];
  return complete.map(([name, value]) => [name, name === "PATH" ? `${folder}:${value}` : value]);
}

/**
 * Drops the first `skipped` of the shell's arguments, and runs the rest with exactly these variables.
 *
 * A shell adds variables such as PWD, and drops those whose names it can't hold, such as bash's exported functions.
 * `env -i` undoes both. Its `-S` takes each value from a numbered variable, so that no value shows in `ps`.
 */
export function wrapScript(skipped: number, tool: string, variables: Variable[]): string {
  const carrier = (at: number): string => `QUICKSHELL_POLKIT_${at}`;
  const exports = variables.map(([, value], at) => `export ${carrier(at)}=${commandLine([value])}\n`);
  const assignments = variables.map(([name], at) => `'${name.replace(/['\\]/g, "\\$&")}'=\${${carrier(at)}}`);
  const env = commandLine([ENV_PROGRAM, "-S", ["-i", "--", ...assignments].join(" "), ...prefixForEnv(tool)]);
  return `${exports.join("")}shift ${skipped}\nexec ${env} "$@"\n`;
}
