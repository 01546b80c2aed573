// Reads polkit's PAM stack from its files, for the PAM walk. PAM itself is only ever run by polkit's helper.
import { existsSync, statSync } from "node:fs";
import { machine } from "node:os";
import { resolve } from "node:path";
import { readText } from "../../base/files/read.ts";

export interface Rule {
  /** Such as `required`, or `success=1 default=bad` without its brackets. */
  control: string;
  /** Such as `pam_unix`, without a folder or `.so`. */
  module: string;
  args: string[];
  installed: boolean;
  file: string;
  /** The line as the file has it, with continuations joined and no comment. */
  line: string;
}

/** An inner list is a substack. */
export type Stack<R = Rule> = (R | Stack<R>)[];

const LIBRARIES = ["/usr/lib", "/usr/lib64", "/lib", "/lib64", `/usr/lib/${machine()}-linux-gnu`];
const FOLDERS = {
  services: ["/etc/pam.d", "/usr/lib/pam.d", "/usr/etc/pam.d", "/usr/share/pam/pam.d"],
  modules: LIBRARIES.map((library) => `${library}/security`),
};
const MAX_DEPTH = 8;
const WORD = /\[((?:\\\]|[^\]])*)\]?|[^ \t]+/g;

/** Stands for a file that can't be read, which may grant, refuse or do nothing. */
export const UNREADABLE: Rule = {
  control: "success=done ignore=ignore",
  module: "unknown",
  args: [],
  installed: true,
  file: "",
  line: "",
};

/** A module that the agent can't find may still exist: PAM runs as root, and also fills in `$ISA`. */
function mayExist(path: string): boolean {
  try {
    return path.includes("$ISA") || statSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return true;
  }
}

/** The `auth` rules of polkit's service, includes resolved. */
export function readStack(folders = FOLDERS): Stack {
  const find = (name: string, places: string[]) =>
    places.map((place) => resolve(place, name)).find((path) => existsSync(path));
  // If libpam's own folder is none of the known ones, every module is taken to be installed.
  const libraries = folders.modules.filter((folder) => existsSync(`${folder}/pam_permit.so`));

  function read(service: string, depth: number): Stack {
    const file = find(service, folders.services) ?? "";
    const text = readText(file);
    if (text === undefined || depth > MAX_DEPTH) return [UNREADABLE];
    const joined = text.replace(/^([^#\n]*)\\[ \t]*\n/gm, "$1 ");
    return joined.split(/#[^\n]*|\n/).flatMap((line): Stack => {
      const words = [...line.matchAll(WORD)].map(([word, inner]) => inner?.replaceAll("\\]", "]") ?? word);
      const [type, control = "", path = "", ...args] = words;
      if (type === undefined || /^-?(account|session|password)$/i.test(type)) return [];
      if (type === "@include") return read(control, depth + 1);
      if (!/^-?auth$/i.test(type) || !path) return [UNREADABLE];
      if (/^include$/i.test(control)) return read(path, depth + 1);
      if (/^substack$/i.test(control)) return [read(path, depth + 1)];
      const installed = libraries.length === 0 || libraries.some((folder) => mayExist(resolve(folder, path)));
      return [{ control, module: path.replace(/^.*\/|\.so$/g, ""), args, installed, file, line }];
    });
  }

  const own = find("polkit-1", folders.services) ? read("polkit-1", 0) : [];
  return own.length > 0 ? own : read("other", 0);
}

export function rulesOf<R extends Rule>(stack: Stack<R>): R[] {
  return stack.flatMap((entry) => (Array.isArray(entry) ? rulesOf(entry) : [entry]));
}

/** An option that stands for a file of settings that can't be read. */
export const UNKNOWN_OPTIONS = "(unreadable)";

/**
 * A module's settings in the order that it reads them: its file, which is the one named by `conf=` or else the
 * first of `files` that exists, and then its arguments.
 */
export function settingsOf({ args }: Rule, files: string[]): [name: string, value: string][] {
  const file =
    args.findLast((arg) => arg.startsWith("conf="))?.slice(5) ?? files.find((path) => existsSync(path));
  const lines = (file ? (readText(file) ?? UNKNOWN_OPTIONS) : "").split(/#[^\n]*|\n/);
  return [...lines, ...args].map((line) => {
    const [, name = "", value = ""] = /^([^\s=]*)\s*=?\s*(.*)/.exec(line.trim()) ?? [];
    return [name, value];
  });
}

/** The last value of each of a module's settings. */
export function optionsOf(rule: Rule, files: string[]): Map<string, string> {
  return new Map(settingsOf(rule, files));
}
