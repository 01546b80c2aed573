// The files and folders that a command takes code from, apart from its program and its script.
import { BOURNE_SHELL, SHELL_SYNTAX } from "./known-programs.ts";
import { splitOptions, type Option } from "./options.ts";
import { interpreterOptions, namesOf } from "./programs.ts";

const WORKING_FOLDER = ".";

const valuesOf = (options: Option[], ...names: string[]): string[] =>
  options.filter(([name]) => names.includes(name)).map(([, value]) => value);
const isPath = (name: string): boolean => /^\.{0,2}\//.test(name);

/** Python looks for a module in the working folder first, unless it is told not to. */
function byPython(options: Option[]): string[] {
  const own = options.slice(0, options.findIndex(([name]) => name === "-m") + 1);
  return own.length > 0 && valuesOf(own, "-I", "-P").length === 0 ? [WORKING_FOLDER] : [];
}

/** Node looks for a package in the working folder and those above it. */
function byNode(options: Option[]): string[] {
  return valuesOf(options, "-r", "--require", "--import", "--loader")
    .filter((name) => !name.startsWith("node:"))
    .map((name) => name.replace(/^file:\/\//, ""))
    .map((name) => (isPath(name) ? name : WORKING_FOLDER));
}

/** make takes its options anywhere, and finds its file in the folder that it has changed to. */
function byMake(args: string[]): string[] {
  const given = (pattern: RegExp): string[] =>
    args.flatMap((word, at) => {
      const match = pattern.exec(word);
      return match ? [match[1] || (args[at + 1] ?? "")] : [];
    });
  const within = (folder: string, path: string): string =>
    path.startsWith("/") ? path : `${folder}/${path}`;
  const folder = given(/^(?:-C|--directory=?)(.*)/).reduce(within, WORKING_FOLDER);
  const files = given(/^(?:-f|--(?:make)?file=?)(.*)/);
  return files.length > 0 ? files.map((file) => within(folder, file)) : [folder];
}

export function loadedBy([program = "", ...args]: string[]): string[] {
  const { family } = namesOf(program);
  if (/^g?make$/.test(family)) return byMake(args);
  if (BOURNE_SHELL.test(family))
    return valuesOf(splitOptions(args, SHELL_SYNTAX).given, "--rcfile", "--init-file");
  const options = interpreterOptions(family, args);
  if (/^(?:i?python|pypy)$/.test(family)) return byPython(options);
  if (/^(?:node|nodejs|bun)$/.test(family)) return byNode(options);
  if (/^(?:perl|ruby|irb)$/.test(family))
    return [...valuesOf(options, "-I"), ...valuesOf(options, "-r").filter(isPath)];
  return [];
}
