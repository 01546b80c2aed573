import { createHash } from "node:crypto";
import { existsSync, lstatSync, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod/mini";
import { readText } from "../../base/files/read.ts";
import { stateHome } from "../../base/files/xdg.ts";

export interface WantedFile {
  path: string;
  text: string;
  mode?: number;
}

const OWN_FOLDER = /^.*\/(quickshell-polkit-agent|quickshell\/polkit)(?=\/)/;

const manifestPath = (): string => join(stateHome(), "quickshell-polkit-agent", "installed.json");
const hash = (text: string): string => createHash("sha256").update(text).digest("hex");

/** What each file held when install wrote it. Without a manifest, every file that differs counts as edited. */
function readManifest(): Map<string, string> {
  try {
    return new Map(
      Object.entries(z.record(z.string(), z.string()).parse(JSON.parse(readText(manifestPath()) ?? ""))),
    );
  } catch {
    return new Map();
  }
}

/**
 * A running shell reloads at the first change to a file that it knows, and Quickshell 0.3 can crash after a reload
 * that failed. So all are drafted first, new ones go in ahead, and the rest follow in one burst.
 */
function write(files: WantedFile[]): void {
  const draftOf = (path: string): string => `${path}.${process.pid}.new`;
  const paths = files.map(({ path }) => path);
  const known = paths.filter((path) => existsSync(path));
  try {
    for (const { path, text, mode = 0o644 } of files) {
      mkdirSync(dirname(path), { recursive: true });
      // Flushed now, since ext4 would do it within each rename.
      writeFileSync(draftOf(path), text, { mode, flush: known.includes(path) });
    }
    for (const path of [...paths.filter((path) => !known.includes(path)), ...known])
      renameSync(draftOf(path), path);
  } catch (error) {
    for (const draft of paths.map(draftOf)) if (existsSync(draft)) rmSync(draft);
    throw error;
  }
}

/** The folders of ours that lead to a file, deepest first. */
function ownFolders(path: string): string[] {
  const [top] = OWN_FOLDER.exec(path) ?? [];
  const folder = dirname(path);
  return !top ? [] : folder === top ? [top] : [folder, ...ownFolders(folder)];
}

function remove(path: string): void {
  rmSync(path, { force: true });
  try {
    for (const folder of ownFolders(path)) rmdirSync(folder);
  } catch {
    // It still holds something.
  }
}

/** A folder of ours that the user has made a link leads to files that are not ours to change. */
export function behindLink(path: string): boolean {
  return ownFolders(path).some((folder) => lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink());
}

export const trackedPaths = (): string[] => [...readManifest().keys()];

/**
 * Makes the installed files, or those within a folder, be just the wanted ones.
 * Returns those it left alone because the user changed them.
 */
export function syncFiles(wanted: WantedFile[], within = ""): string[] {
  const manifest = readManifest();
  const byPath = new Map(wanted.map((file) => [file.path, file]));
  const edited: string[] = [];
  const changed: WantedFile[] = [];
  const unwanted: string[] = [];

  // Deepest first, so that a shell finds a plugin's manifest only once the rest is there.
  const paths = [...new Set([...manifest.keys(), ...byPath.keys()])]
    .filter((path) => path.startsWith(`${within}/`))
    .sort((a, b) => b.split("/").length - a.split("/").length);
  for (const path of paths) {
    if (behindLink(path)) {
      manifest.delete(path);
      continue;
    }
    const file = byPath.get(path);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    const text = stats?.isFile() ? readText(path) : undefined;
    const untouched =
      !stats || (text !== undefined && (text === file?.text || hash(text) === manifest.get(path)));
    if (!untouched) edited.push(path);
    else if (!file) unwanted.push(path);
    else if (text !== file.text) changed.push(file);

    if (!file) manifest.delete(path);
    else if (untouched) manifest.set(path, hash(file.text));
  }

  write(changed);
  unwanted.forEach(remove);
  if (manifest.size === 0) remove(manifestPath());
  else write([{ path: manifestPath(), text: JSON.stringify(Object.fromEntries(manifest), null, 2) }]);
  return edited;
}
