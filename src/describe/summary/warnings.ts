// Warnings are rare, so that they are read. That there is none says nothing.
import type { Summary } from "../../base/text/summary.ts";
import { SUMMARY } from "../language/words.ts";
import { SYSTEM_FOLDERS, type Launch } from "./launch.ts";
import { loadedBy } from "./loaded.ts";
import { commandsIn, readCommand } from "./programs.ts";

export type Warning = Summary["warnings"][number];

/** A file whose code would run. */
export interface Target {
  role: "program" | "script";
  /** It is the first of these that exists. */
  paths: string[];
  /** It lies somewhere below those, or nobody knows where. */
  doubted: boolean;
  /** It was read from a wrapper's arguments. If there is no such file, those may have been misread. */
  wrapped?: boolean;
}

export interface Risks {
  /** Those that the command line alone gives. */
  warnings: Warning[];
  targets: Target[];
}

const LOADS_CODE =
  `LD_PRELOAD LD_AUDIT LD_LIBRARY_PATH GCONV_PATH OPENSSL_CONF OPENSSL_MODULES BASH_ENV ENV ZDOTDIR
  PYTHONPATH PYTHONHOME PYTHONSTARTUP PYTHONUSERBASE PERLLIB PERL5LIB PERL5OPT RUBYLIB RUBYOPT NODE_OPTIONS NODE_PATH
  LUA_INIT LUA_PATH LUA_CPATH CLASSPATH JAVA_TOOL_OPTIONS _JAVA_OPTIONS GTK_MODULES GTK3_MODULES GTK_PATH
  GIO_EXTRA_MODULES GIO_MODULE_DIR QT_PLUGIN_PATH QT_QPA_PLATFORM_PLUGIN_PATH BASH_FUNC`.split(/\s+/);
/** A command may be made to cost any amount of work. Past this many steps it counts as unchecked. */
const MAX_STEPS = 64;

/** Where relative paths and bare names lead. Undefined where that is not known. */
interface Place {
  folder: string | undefined;
  search: string[] | undefined;
}

function targetOf(role: Target["role"], word: string, { folder, search }: Place): Target {
  // Only the shell knows what it makes of these.
  if (/^~|\$/.test(word) && !word.startsWith("/")) return { role, paths: [], doubted: true };
  const isSought = role === "program" && !word.includes("/");
  const paths = (isSought ? (search ?? []).map((entry) => `${entry || "."}/${word}`) : [word]).map((path) =>
    path.startsWith("/") || folder === undefined ? path : `${folder}/${path}`,
  );
  const known = paths.filter((path) => path.startsWith("/"));
  return { role, paths: known, doubted: known.length < Math.max(1, paths.length) };
}

function withVariables(place: Place, variables: string[]): Place {
  const path = variables.findLast((variable) => /^PATH(=|$)/.test(variable));
  return path === undefined
    ? place
    : { ...place, search: path === "PATH" ? undefined : path.slice(5).split(":") };
}

export function risksOf(launch: Launch): Risks {
  const variables = [...launch.variables];
  const targets: Target[] = [];
  const doubt = (paths: string[] = []) => targets.push({ role: "program", paths, doubted: true });
  let bare = launch.command?.length === 0;
  let steps = 0;

  function follow(command: string[], place: Place, isKnown = true, wrapped = false): void {
    const [program] = command;
    if (program === undefined || steps > MAX_STEPS) return;
    if (++steps > MAX_STEPS) return void doubt();
    if (isKnown) targets.push({ ...targetOf("program", program, place), wrapped });
    const reading = readCommand(command);
    if (reading.kind === "bare") bare = true;
    if (reading.kind === "launcher") doubt();
    if (reading.kind === "script") targets.push(targetOf("script", reading.script, place));
    for (const path of loadedBy(command)) targets.push(targetOf("script", path, place));
    if (reading.kind === "inline" && reading.shell) followCode(reading.code, place);
    if (reading.kind !== "wrapper") return;
    variables.push(...reading.variables);
    const folder = reading.changesFolder ? undefined : place.folder;
    // In a shell's code, a name that is no file is a builtin.
    follow(reading.command, withVariables({ ...place, folder }, reading.variables), true, isKnown);
  }

  function followCode(code: string, place: Place): void {
    const commands = commandsIn(code);
    const folder = commands.some(([word]) => word === "cd") ? undefined : place.folder;
    // A shell's leading assignments are read as env's are.
    for (const words of commands)
      follow(["env", ...words.slice(words[0] === "export" ? 1 : 0)], { ...place, folder }, false);
  }

  const start = withVariables({ folder: launch.folder, search: SYSTEM_FOLDERS }, launch.variables);
  if (!launch.command) doubt();
  if (launch.doubtedFolder !== undefined) doubt(launch.doubtedFolder ? [launch.doubtedFolder] : []);
  follow(launch.command ?? [], start, launch.doubtedFolder === undefined);
  for (const line of launch.besides) followCode(line, start);

  const loader = variables
    .map((variable) => /^(?:BASH_FUNC|[^=]*)/.exec(variable)?.[0] ?? "")
    .find((name) => LOADS_CODE.includes(name));
  const warnings = [
    bare && { code: "shell", text: SUMMARY.shell() },
    loader !== undefined && { code: "loads_code", text: SUMMARY.loadsCode(loader) },
  ];
  return { warnings: warnings.filter((warning) => warning !== false), targets };
}

export const unchecked = (): Warning => ({ code: "unchecked", text: SUMMARY.unchecked() });

export function changeable(role: Target["role"]): Warning {
  return {
    code: `changeable_${role}`,
    text: role === "program" ? SUMMARY.changeableProgram() : SUMMARY.changeableScript(),
  };
}
