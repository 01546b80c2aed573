import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { visible } from "../../base/text/display.ts";
import { brokenImports, outdatedEdits } from "./held-back.ts";
import { findImports, type Import } from "./qml-imports.ts";
import { editsIn, trackedPaths } from "./tracked-files.ts";
import { qmlFiles } from "./user-files.ts";

/** Why the folder must stay at the release that it has, and what to do about it. Undefined if it can be upgraded. */
export function whyHeldBack(folder: string, shellImports: Import[], root: string): string | undefined {
  const tracked = trackedPaths();
  const core = ["PolkitAgent.qml", "PolkitDialog.qml"].map((name) => join(folder, name));
  // Without these files the folder does not work anyway, as when uninstall has left only edited files in it.
  if (!core.every((path) => tracked.includes(path) && existsSync(path))) return undefined;

  const wanted = qmlFiles(folder);
  const names = wanted.map(({ path }) => relative(folder, path));
  const edits = editsIn(folder, wanted);
  const outdated = outdatedEdits(edits);
  const isTheUsers = ({ file }: Import): boolean =>
    !tracked.includes(file) ||
    edits.some(({ name, unchangedByRelease }) => unchangedByRelease && join(folder, name) === file);
  const imports = [...shellImports, ...findImports(folder, [folder]).filter(isTheUsers)];
  // A component that is new in this release can't be what an existing import of its folder is for.
  const carriedOver = names.filter((name) => tracked.includes(join(folder, name)));
  const broken = brokenImports(imports, carriedOver).filter(({ target }) =>
    wasInstalledByUs(join(folder, target), tracked),
  );
  if (outdated.length === 0 && broken.length === 0) return undefined;

  return [
    ...outdated.map(
      (name) =>
        `Kept your edited ${visible(join(folder, name))}. ` +
        `This release has ${names.includes(name) ? "changed" : "moved or dropped"} that file.`,
    ),
    ...broken.map(
      ({ file, line, text }) =>
        `${visible(`${file}:${line}`)} needs what this release has moved: ${visible(text)}`,
    ),
    `So all of ${folder} stays at its old release, which still works but lacks this one's fixes.`,
    outdated.length > 0
      ? "To upgrade it, move your edited files out of that folder, run install again, and redo your changes."
      : "To upgrade it, remove each such import, and run install again.",
    `The new files are in ${join(root, "quickshell")}.`,
  ].join("\n");
}

/** An upgrade removes only what install has written, so an import of the user's own file in our folder stays valid. */
function wasInstalledByUs(target: string, tracked: string[]): boolean {
  return tracked.some((path) => path === target || (path.endsWith(".qml") && dirname(path) === target));
}
