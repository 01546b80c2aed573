// What a command line says about the code that it runs: a program, a wrapper around another, or an interpreter.
import {
  AWK_SYNTAX,
  BOURNE_SHELL,
  INTERPRETERS,
  LAUNCHERS,
  OPENS_SHELL,
  OTHER_SHELL,
  SHELL_SYNTAX,
  WRAPPERS,
} from "./known-programs.ts";
import { findOption, isAmong, splitOptions, splitPlainWords, type Option, type Syntax } from "./options.ts";
import { resolvePath, UNKNOWN } from "./place.ts";

export type Reading =
  /** It runs no other code that its arguments name. */
  | { kind: "program" }
  /** `variables` are NAME=value. `folder` is set where the wrapper changes to one. */
  | { kind: "wrapper"; command: string[]; variables: string[]; folder: string | undefined }
  /** `find` with actions such as -exec. */
  | { kind: "find"; actions: { command: string[]; changesFolder: boolean }[] }
  /** It runs other commands, in a way that is not read here. */
  | { kind: "launcher" }
  /** It runs whatever is typed or piped into it. */
  | { kind: "bare"; shell: boolean }
  | { kind: "script"; script: string }
  | { kind: "module"; module: string }
  | { kind: "inline"; shell: boolean; code: string };

const MAX_NAME_LENGTH = 255;
/** A command line can hold any number of wrappers, and they are read before the first frame. */
const MAX_WRAPPERS = 8;
/** The words that these wrappers take for variables. To any other wrapper, such a word is the program. */
const ASSIGNMENTS = new Map([
  ["env", /=/],
  ["sudo", /^[^/=][^=]*=/],
]);
const ONLY_PRINTS = "--version --help";

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** A login shell has a dash before its name. The `family` is the name without a version, as "python" for python3.13. */
export function namesOf(program: string): { name: string; family: string } {
  const name = nameOf(program).slice(0, MAX_NAME_LENGTH).replace(/^-/, "");
  return { name, family: name.replace(/-static$/, "").replace(/-?[\d.]+t?$/, "") };
}

function folderOfWrapper(name: string, given: Option[], syntax: Syntax): string | undefined {
  const chosen = findOption(given, syntax.chdir);
  if (chosen) return chosen[1];
  const startsAtHome =
    (name === "sudo" && findOption(given, "-i --login")) ||
    (name === "pkexec" && !findOption(given, "--keep-cwd"));
  return startsAtHome ? UNKNOWN : undefined;
}

/** `flock -c` and `watch` hand their command to a shell. */
function throughShell(name: string, given: Option[], command: string[]): string[] {
  const [first, ...rest] = command;
  if (name === "flock" && (first === "-c" || first === "--command")) return ["sh", "-c", ...rest];
  if (name === "watch" && first && !findOption(given, "-x --exec")) return ["sh", "-c", command.join(" ")];
  return command;
}

/** Only shells have options that start with a plus. env reads the words of its -S before any option that follows. */
function mayBeMisread(name: string, optionWords: string[], given: Option[]): boolean {
  if (optionWords.some((word) => /^\+(?!\d+$)/.test(word))) return true;
  return name === "env" && findOption(given.slice(0, -1), "-S --split-string") !== undefined;
}

function readWrapper(name: string, args: string[], syntax: Syntax): Reading {
  const { given, rest } = splitOptions(args, syntax);
  if (!rest || mayBeMisread(name, args.slice(0, args.length - rest.length), given))
    return { kind: "launcher" };
  if (findOption(given, syntax.idle) || findOption(given, ONLY_PRINTS)) return { kind: "program" };
  const [, packed = ""] = (name === "env" && findOption(given, "-S --split-string")) || [];
  const unpacked = splitPlainWords(packed);
  if (!unpacked) return { kind: "launcher" };

  // chrt needs no priority for a policy that has none.
  const operands = name === "chrt" && !/^\s*[-+]?\d+$/.test(rest[0] ?? "") ? 0 : (syntax.operands ?? 0);
  let words = [...unpacked, ...rest.slice(rest[0] === "-" ? 1 : operands)];
  // xargs puts what it reads in the place of this word.
  const [, placeholder] = (name === "xargs" && findOption(given, "-I -i --replace")) || [];
  if (placeholder !== undefined) words = words.map((word) => word.replaceAll(placeholder || "{}", UNKNOWN));

  const programAt = words.findIndex((word) => !ASSIGNMENTS.get(name)?.test(word));
  if (programAt < 0 && OPENS_SHELL.test(name)) {
    const runsNothing =
      findOption(given, "-h -k --reset-timestamp") && !findOption(given, "-s -i --shell --login");
    return runsNothing ? { kind: "program" } : { kind: "bare", shell: true };
  }
  const variables = programAt < 0 ? words : words.slice(0, programAt);
  return {
    kind: "wrapper",
    command: throughShell(name, given, words.slice(variables.length)),
    variables,
    folder: folderOfWrapper(name, given, syntax),
  };
}

const withInlineValues = (syntax: Syntax): Syntax => ({
  ...syntax,
  valued: `${syntax.valued ?? ""} ${syntax.inline ?? ""}`,
});

function readInterpreter(args: string[], syntax: Syntax, shell: boolean): Reading {
  // A shell's -c takes no value. The code is its first operand.
  const { given, rest: operands } = splitOptions(args, shell ? syntax : withInlineValues(syntax));
  if (!operands) return { kind: "launcher" };
  // To a shell, a lone dash only ends the options.
  const rest = shell && operands[0] === "-" ? operands.slice(1) : operands;
  const inline = findOption(given, syntax.inline);
  // Perl and others run the code of every -e, as the lines of one program.
  const pieces = given.filter(([name]) => isAmong(syntax.inline, name)).map(([, code]) => code);
  if (!shell && pieces.length > 1)
    return {
      kind: "inline",
      shell,
      code: pieces.find((code) => code.startsWith(UNKNOWN)) ?? pieces.join("\n"),
    };
  // Where the code is missing, a wrapper such as xargs may add it.
  if (inline) return { kind: "inline", shell, code: inline[1] || (rest[0] ?? UNKNOWN) };
  const [, module] = (isAmong(syntax.valued, "-m") && findOption(given, "-m")) || [];
  if (module) return { kind: "module", module };
  if (findOption(given, ONLY_PRINTS)) return { kind: "program" };
  if (rest.length === 0 && findOption(given, syntax.idle)) return { kind: "program" };
  const [script = "-"] = rest;
  const readsInput = script === "-" || script === "/dev/stdin" || (shell && findOption(given, "-s"));
  return readsInput ? { kind: "bare", shell } : { kind: "script", script };
}

function readAwk(args: string[]): Reading {
  const { given, rest } = splitOptions(args, AWK_SYNTAX);
  if (!rest) return { kind: "launcher" };
  const [, script] = findOption(given, "-f -E --file --exec") ?? [];
  return script ? { kind: "script", script } : { kind: "inline", shell: false, code: "" };
}

/** An action's command ends at ";", or at "+" after "{}". find puts a file's name in the place of each "{}". */
function readFind(args: string[]): Reading {
  const actions: { command: string[]; changesFolder: boolean }[] = [];
  let command: string[] | undefined;
  for (const word of args) {
    if (command) {
      if (word === ";" || (word === "+" && command.at(-1) === UNKNOWN)) command = undefined;
      else command.push(word.replaceAll("{}", UNKNOWN));
    } else if (/^-(?:exec|ok)(?:dir)?$/.test(word)) {
      command = [];
      actions.push({ command, changesFolder: word.endsWith("dir") });
    }
  }
  return actions.length > 0 ? { kind: "find", actions } : { kind: "program" };
}

function isLauncher(name: string, args: string[]): boolean {
  const [first = ""] = args;
  if (args.length === 1 && /^--?(?:version|help)$/.test(first)) return false;
  // ip accepts any start of "exec", after "netns" or "vrf".
  if (name === "ip") return /(?:^| )(?:net\w*|v\w*) e(?:x|xe|xec)? /.test(args.join(" "));
  if (name === "machinectl") return args.includes("shell") || args.includes("login");
  return (
    LAUNCHERS.has(name) ||
    name.startsWith("ld-") ||
    args.some((word) => /^--?(?:exec|ok)(?:dir)?$/.test(word))
  );
}

/** `su`, `su -`, `su - bob` and a bare `run0`. */
function opensLoginShell(name: string, args: string[]): boolean {
  if (name === "run0") return args.length === 0;
  const others = args.filter((word) => !isAmong("- -l --login", word));
  return name === "su" && others.length <= 1 && !/^-\w*c|^--[chv]/.test(others[0] ?? "");
}

const interpreterSyntax = (family: string): Syntax | undefined =>
  INTERPRETERS.find(([pattern]) => pattern.test(family))?.[1];

/** None for a family that is no interpreter. */
export function interpreterOptions(family: string, args: string[]): Option[] {
  const syntax = interpreterSyntax(family);
  return syntax ? splitOptions(args, withInlineValues(syntax)).given : [];
}

export function staysInteractive(family: string, args: string[]): boolean {
  return findOption(interpreterOptions(family, args), interpreterSyntax(family)?.interactive) !== undefined;
}

export function readCommand([program = "", ...args]: string[]): Reading {
  const { name, family } = namesOf(program);
  const wrapper = WRAPPERS.get(name);
  if (wrapper) return readWrapper(name, args, wrapper);
  if (BOURNE_SHELL.test(family) || OTHER_SHELL.test(family)) return readInterpreter(args, SHELL_SYNTAX, true);
  const syntax = interpreterSyntax(family);
  const hasRunVerb = /^(?:bun|deno)$/.test(name) && args[0] === "run";
  if (syntax) return readInterpreter(hasRunVerb ? args.slice(1) : args, syntax, false);
  if (/^[gm]?awk$/.test(name)) return readAwk(args);
  if (name === "find") return readFind(args);
  if (name === "java" && args.includes("-jar"))
    return { kind: "script", script: args[args.indexOf("-jar") + 1] ?? "" };
  if (opensLoginShell(name, args)) return { kind: "bare", shell: true };
  return { kind: isLauncher(name, args) ? "launcher" : "program" };
}

export interface Unwrapped {
  command: string[];
  reading: Reading;
  /** Where that command starts. It may be `UNKNOWN`. */
  folder: string;
}

/** The command that is left when all wrappers, such as `env` and `timeout`, are taken off. */
export function unwrap(command: string[], folder = UNKNOWN): Unwrapped {
  let inner: Unwrapped = { command, reading: readCommand(command), folder };
  for (let count = 0; inner.reading.kind === "wrapper"; count++) {
    if (count === MAX_WRAPPERS) return { command, reading: { kind: "launcher" }, folder: UNKNOWN };
    const wrapper = inner.reading;
    inner = {
      command: wrapper.command,
      reading: readCommand(wrapper.command),
      folder: wrapper.folder === undefined ? inner.folder : resolvePath(inner.folder, wrapper.folder),
    };
  }
  return inner;
}
