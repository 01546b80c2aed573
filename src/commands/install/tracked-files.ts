// Writes and removes the installed files. installed.json records a hash of each, so that the user's edits are never lost.
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import * as z from "zod/mini";
import { readText } from "../../base/files/read.ts";
import { stateHome } from "../../base/files/xdg.ts";
import type { Edit } from "./held-back.ts";
import { replaceFolder } from "./replace-folder.ts";

export interface WantedFile {
  path: string;
  text: string;
  mode?: number;
}

const OWN_FOLDER = /^.*\/(quickshell-polkit-agent|quickshell\/polkit)(?=\/)/;
const QML_FOLDER = /^.*\/(quickshell-polkit-agent|quickshell)\/polkit(?=\/)/;

const manifestPath = (): string => join(stateHome(), "quickshell-polkit-agent", "installed.json");
const isWithin = (folder: string, path: string): boolean => path.startsWith(`${folder}/`);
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

function write({ path, text, mode = 0o644 }: WantedFile): void {
  const draft = `${path}.${process.pid}.new`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, text, { mode });
    renameSync(draft, path);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

/** The folders of ours that lead to a file, deepest first. */
function ownFolders(path: string): string[] {
  const [top] = OWN_FOLDER.exec(path) ?? [];
  if (!top) return [];
  const folder = dirname(path);
  return folder === top ? [top] : [folder, ...ownFolders(folder)];
}

/** Removes the file, and then each of those folders that this has left empty. */
function remove(path: string, folders = ownFolders(path)): void {
  rmSync(path, { force: true });
  try {
    for (const folder of folders) rmdirSync(folder);
  } catch {
    // The folder is not empty, so neither are those above it.
  }
}

/** Whether the user has replaced a folder of ours above this path with a symlink. Its target is not ours to change. */
export function behindLink(path: string): boolean {
  return ownFolders(path).some((folder) => lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink());
}

export const trackedPaths = (): string[] => [...readManifest().keys()];

/** Whether the file is missing, is as install wrote it (`installed` is that hash), or already has the wanted text. */
function isUntouched(path: string, installed: string | undefined, wanted: string | undefined): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  const text = stats?.isFile() ? readText(path) : undefined;
  return !stats || (text !== undefined && (text === wanted || hash(text) === installed));
}

/** The files that install wrote to the folder and the user has changed since. */
export function editsIn(folder: string, wanted: WantedFile[]): Edit[] {
  const texts = new Map(wanted.map(({ path, text }) => [path, text]));
  const hashes = new Map(wanted.map(({ path, text }) => [path, hash(text)]));
  return [...readManifest()]
    .filter(([path]) => isWithin(folder, path) && !behindLink(path))
    .filter(([path, installed]) => !isUntouched(path, installed, texts.get(path)))
    .map(([path, installed]) => ({
      name: relative(folder, path),
      unchangedByRelease: hashes.get(path) === installed,
    }));
}

/**
 * A running shell reloads at the first change to a file that it knows. If it finds a mix of two releases, the reload
 * fails or comes again later, and Quickshell 0.3 can crash. So the folder is swapped whole, which the shell notices
 * only as the old files go.
 */
function swapQml(folder: string, changed: WantedFile[], unwanted: string[]): void {
  replaceFolder(folder, (draft) => {
    const inDraft = (path: string): string => join(draft, relative(folder, path));
    cpSync(folder, draft, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
    for (const file of changed) write({ ...file, path: inDraft(file.path) });
    for (const path of unwanted) remove(inDraft(path), ownFoldersWithin(folder, path).map(inDraft));
  });
}

const ownFoldersWithin = (folder: string, path: string): string[] =>
  ownFolders(path).filter((own) => isWithin(folder, own));

/** A mount point can't be renamed, so its files are replaced one by one. */
function isSwappable(folder: string): boolean {
  const mounts = readText("/proc/self/mountinfo") ?? "";
  return existsSync(folder) && !mounts.includes(` ${realpathSync(folder).replaceAll(" ", "\\040")} `);
}

function apply(changed: WantedFile[], unwanted: string[]): void {
  const qmlFolderOf = (path: string): string => QML_FOLDER.exec(path)?.[0] ?? "";
  const swapped = [...new Set(changed.map(({ path }) => qmlFolderOf(path)))].filter(isSwappable);
  for (const folder of swapped) {
    const isInside = (path: string): boolean => qmlFolderOf(path) === folder;
    swapQml(
      folder,
      changed.filter(({ path }) => isInside(path)),
      unwanted.filter(isInside),
    );
  }
  const isOutsideSwapped = (path: string): boolean => !swapped.includes(qmlFolderOf(path));
  for (const file of changed) if (isOutsideSwapped(file.path)) write(file);
  for (const path of unwanted) if (isOutsideSwapped(path)) remove(path);
}

export interface Scope {
  /** Touch only what is in this folder. */
  within?: string;
  /** Leave these folders, and the record of them, as they are. */
  except?: string[];
}

/** Makes the installed files be just the wanted ones. Returns those it left alone because the user changed them. */
export function syncFiles(wanted: WantedFile[], { within = "", except = [] }: Scope = {}): string[] {
  const manifest = readManifest();
  const byPath = new Map(wanted.map((file) => [file.path, file]));
  const edited: string[] = [];
  const changed: WantedFile[] = [];
  const unwanted: string[] = [];

  // Deepest first, so that a shell finds a plugin's manifest only once the rest is there.
  const paths = [...new Set([...manifest.keys(), ...byPath.keys()])]
    .filter((path) => isWithin(within, path) && !except.some((folder) => isWithin(folder, path)))
    .sort((a, b) => b.split("/").length - a.split("/").length);
  for (const path of paths) {
    if (behindLink(path)) {
      manifest.delete(path);
      continue;
    }
    const file = byPath.get(path);
    const untouched = isUntouched(path, manifest.get(path), file?.text);
    if (!untouched) edited.push(path);
    else if (!file) unwanted.push(path);
    else if (readText(path) !== file.text) changed.push(file);

    if (!file) manifest.delete(path);
    else if (untouched) manifest.set(path, hash(file.text));
  }

  apply(changed, unwanted);
  if (manifest.size === 0) remove(manifestPath());
  else write({ path: manifestPath(), text: JSON.stringify(Object.fromEntries(manifest), null, 2) });
  return edited;
}
