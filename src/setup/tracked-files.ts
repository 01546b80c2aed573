import { createHash } from "node:crypto";
import { lstatSync, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod/mini";
import { readText } from "../files/read.ts";
import { stateHome } from "../files/xdg.ts";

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

function write({ path, text, mode = 0o644 }: WantedFile): void {
  mkdirSync(dirname(path), { recursive: true });
  // A running shell watches these files and must never read half of one.
  const draft = `${path}.${process.pid}.new`;
  writeFileSync(draft, text, { mode });
  renameSync(draft, path);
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
    else if (!file) remove(path);
    else if (text !== file.text) write(file);

    if (!file) manifest.delete(path);
    else if (untouched) manifest.set(path, hash(file.text));
  }

  if (manifest.size === 0) remove(manifestPath());
  else write({ path: manifestPath(), text: JSON.stringify(Object.fromEntries(manifest), null, 2) });
  return edited;
}
