// run0, systemd-run and `machinectl shell`. systemd's messages name no program, so everything is read from their command lines.
import { cleanReason } from "../sudo-command-line.ts";
import { resolvePath } from "./place.ts";
import { defaultProgram, readArguments, type Given, type Option } from "./run0-arguments.ts";
import { UNREADABLE, type Launch } from "./launch.ts";
import { nameOf } from "./programs.ts";

export type Tool = "run0" | "systemd-run" | "machinectl";

export const UNITS_ACTION = "org.freedesktop.systemd1.manage-units";
export const HOST_SHELL_ACTION = "org.freedesktop.machine1.host-shell";

/** Makes options from words such as "wait" and "setenv,E=", where the letter is the short form and "=" means that it takes a value. */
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

/** What the tool takes from its process and from the system. */
export interface Surroundings {
  /** The caller's working folder. */
  folder: string;
  callerName: () => string | undefined;
  /** The caller's SHELL, if that is not in /etc/shells. */
  oddShell: string | undefined;
  /** Where the caller's PATH or folder has the program, or the name itself where they don't. */
  pathOf: (program: string) => string;
  homeOf: (user: string) => string | undefined;
}

const valuesOf = (given: Given[], ...names: string[]): string[] =>
  given.filter(({ name }) => names.includes(name)).map(({ value }) => value);
const has = (given: Given[], ...names: string[]): boolean => valuesOf(given, ...names).length > 0;
const userOptionOf = (tool: Tool): string => (tool === "run0" ? "user" : "uid");

/** Undefined where it starts one of the system's shells. */
function programWithoutCommand(tool: Tool, given: Given[], oddShell: string | undefined): string | undefined {
  if (tool === "machinectl") return undefined;
  return tool === "run0" ? defaultProgram(given, oddShell) : oddShell;
}

/** The name that the tool has looked for in the caller's PATH, if any. */
export function soughtName(tool: Tool, args: string[], oddShell: string | undefined): string | undefined {
  const { given, command } = read(tool, args);
  if (!command || has(given, ...ELSEWHERE, ...THROUGH_SHELL)) return undefined;
  const [program = programWithoutCommand(tool, given, oddShell)] = command;
  return program?.includes("/") ? undefined : program;
}

/** Null where a property, a unit's drop-ins or an added group can give the command other rights than the user's. */
function userOf(tool: Tool, given: Given[], { callerName }: Surroundings): string | null {
  if (has(given, "property", "socket-property", "scope", "empower", "unit", "slice")) return null;
  // run0 takes --area without --user as a switch to another area of the caller's own home.
  const byDefault = has(given, "area") ? callerName() : "root";
  const user = (valuesOf(given, userOptionOf(tool)).at(-1) ?? byDefault)?.replace(/^0$/, "root");
  return user === undefined || (user !== "root" && has(given, "group", "gid")) ? null : user;
}

function startFolder(tool: Tool, given: Given[], user: string | null, { folder, homeOf }: Surroundings) {
  const movesIt = /^(?:WorkingDirectory|RootDirectory|RootImage)=/;
  if (tool === "machinectl" || valuesOf(given, "property").some((text) => movesIt.test(text)))
    return undefined;
  const home = user === null ? undefined : homeOf(user);
  const chosen = given.findLast(({ name }) => ["chdir", "working-directory", "same-dir"].includes(name));
  // run0 reads "~" as the home folder only from systemd 258 on.
  if (chosen?.value === "~") return undefined;
  if (chosen) return chosen.value === "" ? folder : resolvePath(folder, chosen.value);
  // A service starts in the root folder.
  if (tool === "systemd-run") return has(given, "shell", "scope") ? folder : "/";
  // With any --user, even root, run0 starts in that user's home. An area is a folder below the home.
  if (has(given, "area", "empower")) return undefined;
  return has(given, "user", "login") ? home : folder;
}

function commandOf(
  tool: Tool,
  given: Given[],
  typed: string[],
  { oddShell, pathOf }: Surroundings,
): string[] {
  if (has(given, ...THROUGH_SHELL)) return typed.length > 0 ? ["sh", "-c", typed.join(" ")] : [];
  const [program = programWithoutCommand(tool, given, oddShell), ...rest] = typed;
  return program === undefined ? [] : [pathOf(program), ...rest];
}

/** Undefined where it runs nothing. */
export function toolLaunch(tool: Tool, args: string[], surroundings: Surroundings): Launch | undefined {
  const { given, command } = read(tool, args);
  if (has(given, ...RUNS_NOTHING)) return undefined;

  const properties = valuesOf(given, "property", "socket-property");
  const setting = (pattern: RegExp) => properties.flatMap((text) => pattern.exec(text)?.slice(1) ?? []);
  const fromOptions = {
    variables: [
      ...valuesOf(given, "setenv"),
      ...setting(/^Environment=(.*)/s).flatMap((text) => text.split(/[\s"']+/)),
    ],
    besides: setting(/^Exec(?!Search|Paths)\w+=[-@:+!|]*(.*)/s),
    properties,
    reason: cleanReason(valuesOf(given, "description").at(-1) ?? ""),
  };
  if (!command || has(given, ...ELSEWHERE)) return { ...UNREADABLE, ...fromOptions };

  const user = userOf(tool, given, surroundings);
  return {
    ...fromOptions,
    user,
    command: commandOf(tool, given, command, surroundings),
    folder: startFolder(tool, given, user, surroundings),
    plain: given.every(({ name, cosmetic }) => cosmetic || name === userOptionOf(tool)),
  };
}
