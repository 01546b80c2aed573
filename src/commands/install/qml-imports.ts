// Finds the lines of the user's own QML that import something of ours. A shell with such a line does not load without it.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { readText } from "../../base/files/read.ts";

export interface Import {
  file: string;
  /** Counted from 1. */
  line: number;
  text: string;
  /** What it imports, as a path below the folder that was asked about: empty for the folder itself. */
  target: string;
}

const COMMENT_OR_STRING = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const IMPORT = /(?:^|;)\s*import\s*(?:"([^"]*)"|'([^']*)'|\s(qs(?:\.\w+)+))/g;
const MAX_DEPTH = 8;
const NOT_QML = /^(\.git|node_modules)$/;

function resolvedPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    // A path that does not exist is resolved through its nearest ancestor that does.
    return path === dirname(path) ? path : join(resolvedPath(dirname(path)), basename(path));
  }
}

function decoded(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

const ancestors = (path: string): string[] =>
  path === dirname(path) ? [] : [dirname(path), ...ancestors(dirname(path))];

/** The paths that an import may mean. Any folder above the file may be the root of its shell. */
function candidatePaths(file: string, name: string): string[] {
  if (name.startsWith("root:")) return ancestors(file).map((root) => join(root, name.slice("root:".length)));
  return [resolve(dirname(file), decoded(name.replace(/^file:(\/\/)?/, "")))];
}

/** The imports in a file's text that lead into the folder. */
export function importsOf(folder: string, file: string, source: string): Import[] {
  const within = `${resolvedPath(folder)}/`;
  const lines = source.split("\n");
  const code = source.replace(COMMENT_OR_STRING, (found) =>
    found.startsWith("/") ? found.replace(/.+/g, "") : found,
  );
  return code.split("\n").flatMap((line, at) =>
    [...line.matchAll(IMPORT)].flatMap(([, double, single, module = ""]) => {
      const name = double ?? single ?? module.replace("qs", "root:").replaceAll(".", "/");
      const path = candidatePaths(file, name)
        .map((candidate) => `${resolvedPath(candidate)}/`)
        .find((candidate) => candidate.startsWith(within));
      if (path === undefined) return [];
      return { file, line: at + 1, text: lines[at]?.trim() ?? "", target: path.slice(within.length, -1) };
    }),
  );
}

/** Follows symlinks, since dotfile managers build a config out of them. */
function qmlUnder(path: string, visited: Set<string>, depth = 0): string[] {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return stats.isFile() && path.endsWith(".qml") ? [path] : [];
    if (depth > MAX_DEPTH || visited.has(resolvedPath(path))) return [];
    visited.add(resolvedPath(path));
    return readdirSync(path)
      .filter((name) => !NOT_QML.test(name))
      .flatMap((name) => qmlUnder(join(path, name), visited, depth + 1));
  } catch {
    return [];
  }
}

/** Searches the QML under `places` for imports of `folder`. Its own files are searched only if it is among `places`. */
export function findImports(folder: string, places: string[]): Import[] {
  const visited = new Set(places.includes(folder) ? [] : [resolvedPath(folder)]);
  const files = new Set(places.flatMap((place) => qmlUnder(place, visited)));
  return [...files].flatMap((file) => importsOf(folder, file, readText(file) ?? ""));
}
