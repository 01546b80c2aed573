// Decides whether a folder of QML can be upgraded around the user's edits. Half of one release and half of
// another does not load, and takes the user's whole shell with it.
import { dirname } from "node:path";

export interface Edit {
  /** Below the folder. */
  name: string;
  /** Whether the new release has this file just as it was before the edit. */
  sameBase: boolean;
}

export interface Use {
  file: string;
  /** What it imports, below the folder. */
  target: string;
}

const CODE = /\.(qml|m?js|sh|py)$/;

/** The edited files that the new release has changed or dropped. Only running them would tell whether they still work. */
export const outdatedEdits = (edits: Edit[]): string[] =>
  edits.filter(({ name, sameBase }) => CODE.test(name) && !sameBase).map(({ name }) => name);

/** The imports of a script or a folder of components that the new release, with these files, no longer has. */
export function brokenImports<T extends Use>(uses: T[], names: string[]): T[] {
  const folders = names.filter((name) => name.endsWith(".qml")).map((name) => dirname(name));
  const importable = new Set(["", ...names, ...folders]);
  return uses.filter(({ target }) => !importable.has(target));
}
