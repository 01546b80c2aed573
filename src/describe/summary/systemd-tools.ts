// run0, systemd-run and `machinectl shell`. systemd's messages name no program, so all comes from their command lines.
import { readArguments, type Given, type Option } from "./run0-arguments.ts";
import { UNREADABLE, type Launch } from "./launch.ts";
import { nameOf } from "./programs.ts";

export type Tool = "run0" | "systemd-run" | "machinectl";

export const UNITS_ACTION = "org.freedesktop.systemd1.manage-units";
export const HOST_SHELL_ACTION = "org.freedesktop.machine1.host-shell";

/** From words such as "wait" and "setenv,E=", where the letter is the short form and "=" means that it takes a value. */
function options(cosmetic: string, others: string): Option[] {
  const read = (word: string): Option => {
    const [name = "", letter] = word.replace("=", "").split(",");
    return { name, letter, takesValue: word.endsWith("=") || undefined };
  };
  return [
    ...cosmetic.split(" ").map((word) => ({ ...read(word), cosmetic: true as const })),
    ...others.split(/\s+/).map(read),
  ];
}

const SYSTEMD_RUN = options(
  "system pty,t tty pty-late,T pipe,P quiet,q verbose,v wait no-block collect,G remain-after-exit,r send-sighup " +
    "ignore-failure no-ask-password no-pager description= background= json= service-type= same-dir,d shell,S",
  `user scope uid= gid= unit,u= slice= slice-inherit nice= setenv,E= property,p= working-directory= expand-environment=
   host,H= machine,M= capsule,C= job-mode= root-directory= same-root-dir,R timer-property= path-property= socket-property=
   on-active= on-boot= on-startup= on-unit-active= on-unit-inactive= on-calendar= on-timezone-change on-clock-change`,
);
const MACHINECTL = options("quiet,q no-ask-password no-pager", "uid= setenv,E=");
/** With these, the caller's PATH and SHELL don't choose the program. */
const ELSEWHERE = ["machine", "host", "capsule", "root-directory"];
const THROUGH_SHELL = ["via-shell", "login"];
const RUNS_NOTHING = ["validate"];

/** The tool that a process says it is, where the action is that tool's. */
export function toolOf(actionId: string, [program = ""]: string[]): Tool | undefined {
  const name = nameOf(program);
  if (actionId === HOST_SHELL_ACTION) return name === "machinectl" ? name : undefined;
  if (actionId !== UNITS_ACTION) return undefined;
  // run0 is systemd-run, started under a name that holds "run0".
  return name.includes("run0") ? "run0" : name === "systemd-run" ? name : undefined;
}

/** Options may stand before and after the verb. The first word after it is [USER@][MACHINE]. */
function readMachinectl(args: string[]): { given: Given[]; command: string[] | undefined } {
  const before = readArguments(args, MACHINECTL);
  if (before.command?.[0] !== "shell") return { given: before.given, command: undefined };
  const after = readArguments(before.command.slice(1), MACHINECTL);
  const [target = "", ...command] = after.command ?? [];
  const user = target.includes("@")
    ? [{ name: "uid", value: target.slice(0, target.indexOf("@")), cosmetic: false }]
    : [];
  const readable = after.command && (command[0] ?? "/").startsWith("/");
  return { given: [...before.given, ...after.given, ...user], command: readable ? command : undefined };
}

function read(tool: Tool, args: string[]) {
  if (tool === "machinectl") return readMachinectl(args);
  return tool === "run0" ? readArguments(args) : readArguments(args, SYSTEMD_RUN);
}

/** What the tool takes from its process. */
export interface Surroundings {
  folder: string;
  /** What it starts for want of a command, where that is none of the system's shells. */
  oddShell: string | undefined;
  /** Where the caller's PATH or folder has the program, or the name itself where they don't. */
  pathOf: (program: string) => string;
}

/** The name that the tool has looked for in the caller's PATH, if any. */
export function soughtName(tool: Tool, args: string[], oddShell: string | undefined): string | undefined {
  const { given, command } = read(tool, args);
  if (!command || given.some(({ name }) => [...ELSEWHERE, ...THROUGH_SHELL].includes(name))) return undefined;
  const [program = oddShell] = command;
  return program?.includes("/") ? undefined : program;
}

/** Undefined where it runs nothing. */
export function toolLaunch(
  tool: Tool,
  args: string[],
  { folder, oddShell, pathOf }: Surroundings,
): Launch | undefined {
  const { given, command: typed } = read(tool, args);
  const valuesOf = (...names: string[]) =>
    given.filter(({ name }) => names.includes(name)).map(({ value }) => value);
  const has = (...names: string[]): boolean => valuesOf(...names).length > 0;
  if (has(...RUNS_NOTHING)) return undefined;

  const properties = valuesOf("property", "socket-property");
  const setting = (pattern: RegExp) => properties.flatMap((text) => pattern.exec(text)?.slice(1) ?? []);
  const variables = [
    ...valuesOf("setenv"),
    ...setting(/^Environment=(.*)/s).flatMap((text) => text.split(/[\s"']+/)),
  ];
  const besides = setting(/^Exec(?!Search|Paths)\w+=[-@:+!|]*(.*)/s);
  if (!typed || has(...ELSEWHERE)) return { ...UNREADABLE, variables, besides };

  const userOption = tool === "run0" ? "user" : "uid";
  const user = (valuesOf(userOption).at(-1) ?? "root").replace(/^0$/, "root");
  const plain = given.every(({ name, cosmetic }) => cosmetic || name === userOption);
  const staysHere = tool === "run0" ? user === "root" && !has("login") : has("same-dir", "shell");
  const [program = tool === "machinectl" ? undefined : oddShell, ...rest] = typed;
  const direct = program === undefined ? [] : [pathOf(program), ...rest];
  return {
    user: properties.length > 0 || has("scope", "empower", "unit", "slice") ? null : user,
    command: !has(...THROUGH_SHELL) ? direct : typed.length > 0 ? ["sh", "-c", typed.join(" ")] : [],
    folder:
      valuesOf("chdir", "working-directory").findLast((path) => path.startsWith("/")) ??
      (staysHere && !has("chdir") ? folder : undefined),
    variables,
    besides,
    plain,
  };
}
