// Where a command's relative paths and bare program names lead.

/**
 * Stands for a part of a word that is known only when the command runs, such as `$name` or `*` in a script.
 * No real argument can hold a NUL, so it can't be mistaken for text.
 */
export const UNKNOWN = "\0";

/** The kernel's PATH_MAX. */
const MAX_PATH_LENGTH = 4096;
const MAX_SEARCHED_FOLDERS = 32;

/** Each of these may be, or hold, `UNKNOWN`. */
export interface Place {
  /** The working folder. */
  folder: string;
  /** The value of PATH. */
  path: string;
  /** The value of HOME. */
  home: string;
}

export const isKnown = (word: string): boolean => !word.includes(UNKNOWN);

/** The start of a word, up to its first unknown part. */
export const knownStartOf = (word: string): string => word.split(UNKNOWN, 1)[0] ?? "";

/** A ".." stays as it is, since it may follow a symbolic link. */
export function resolvePath(folder: string, path: string): string {
  const isAbsolute = path.startsWith("/") || path.startsWith(UNKNOWN);
  const resolved = isAbsolute ? path : `${folder.replace(/\/$/, "")}/${path.replace(/^\.\//, "")}`;
  return resolved.length > MAX_PATH_LENGTH ? UNKNOWN : resolved;
}

/** The paths at which a program is looked for, in order. */
export function candidatesFor(program: string, { folder, path }: Place): string[] {
  if (program.includes("/") || !isKnown(program)) return [resolvePath(folder, program)];
  const entries = path.split(":");
  if (entries.length > MAX_SEARCHED_FOLDERS) entries.splice(MAX_SEARCHED_FOLDERS, Infinity, UNKNOWN);
  return entries.map((entry) => resolvePath(folder, `${entry || "."}/${program}`));
}

/** Applies NAME=value. A NAME alone takes its value from the caller, as in `run0 --setenv=PATH`. */
export function withVariable(place: Place, variable: string): Place {
  const [, name, given = UNKNOWN] = /^(PATH|HOME)(?:=(.*))?$/s.exec(variable) ?? [];
  const value = given.length > MAX_PATH_LENGTH ? UNKNOWN : given;
  if (name === "PATH") return { ...place, path: value };
  if (name === "HOME") return { ...place, home: value };
  return place;
}

/** The place after code that may or may not have run. A new PATH stays, so that its folders are still checked. */
export function eitherOf(before: Place, after: Place): Place {
  return {
    folder: before.folder === after.folder ? after.folder : UNKNOWN,
    home: before.home === after.home ? after.home : UNKNOWN,
    path: before.path === after.path ? after.path : `${UNKNOWN}:${after.path}`,
  };
}
