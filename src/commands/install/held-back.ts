// Decides whether a folder of QML can be upgraded around the user's edits. A mix of files from two releases
// does not load, and then neither does the user's shell.
import { dirname } from "node:path";

export interface Edit {
  /** The file's path, relative to the folder. */
  name: string;
  /** Whether the new release has this file just as it was before the edit. */
  unchangedByRelease: boolean;
}

export interface QmlImport {
  file: string;
  /** What the file imports, relative to the folder. */
  target: string;
}

const CODE = /\.(qml|m?js|sh|py)$/;

/** The edited files that the new release has changed or dropped. Only running them would tell whether they still work. */
export const outdatedEdits = (edits: Edit[]): string[] =>
  edits
    .filter(({ name, unchangedByRelease }) => CODE.test(name) && !unchangedByRelease)
    .map(({ name }) => name);

/** The imports whose script or folder is missing from the new release. `names` lists the new release's files. */
export function brokenImports<T extends QmlImport>(imports: T[], names: string[]): T[] {
  const folders = names.filter((name) => name.endsWith(".qml")).map((name) => dirname(name));
  const importable = new Set(["", ...names, ...folders]);
  return imports.filter(({ target }) => !importable.has(target));
}
