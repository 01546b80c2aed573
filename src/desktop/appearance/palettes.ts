import type { Config } from "../../base/config/config.ts";
import { errorText } from "../../base/text/display.ts";
import type { Files } from "./files.ts";
import { colourOf, parseAs } from "./formats.ts";
import { expand } from "./places.ts";
import type { Finding } from "./report.ts";
import { ROLES, SOURCES, type Role, type Source } from "./sources.ts";

const REQUIRED: Role[] = ["surface", "text", "accent"];

export type Palette = Partial<Record<Role, string>>;

export interface Candidate extends Finding {
  modifiedMs: number;
  /** One, or the dark one and then the light one. None where there is a fault. */
  palettes: Palette[];
  /** Which of two the source says is in use. */
  dark?: boolean;
}

function valueAt(tree: unknown, dotted: string): unknown {
  return dotted
    .split(".")
    .reduce((node, key) => (node as Record<string, unknown> | null | undefined)?.[key], tree);
}

function paletteIn(tree: unknown, under: string | undefined, { roles, defaults }: Source): Palette {
  const keysOf = (role: Role): string[] =>
    [roles[role] ?? []].flat().map((key) => (under ? `${under}.${key}` : key));
  const given: Palette = {};
  for (const role of ROLES) {
    const key = keysOf(role).find((candidate) => valueAt(tree, candidate) !== undefined);
    if (key === undefined) continue;
    const value = valueAt(tree, key);
    given[role] = colourOf(value);
    if (!given[role]) throw new Error(`its ${key} is not a colour: ${JSON.stringify(value).slice(0, 40)}`);
  }
  const palette = { ...defaults, ...given };
  const missing = REQUIRED.find((role) => !palette[role]);
  if (missing) throw new Error(`it has no ${keysOf(missing).join(" or ")}`);
  return palette;
}

/** A file that people write by hand, and in which every colour is optional, may be there only for its fonts. */
function setsAnyColour(tree: unknown, { roles }: Source): boolean {
  const keys = Object.values(roles).flat();
  return keys.some((key) => valueAt(tree, key) !== undefined);
}

/** Whether a source with two schemes says that the dark one is in use. If that can't be read, the palette still counts. */
async function flaggedDark({ schemes }: Source, files: Files): Promise<boolean | undefined> {
  if (!schemes) return undefined;
  try {
    const path = expand(schemes.flagPath);
    const file = await files.read(path);
    return file && valueAt(await parseAs("json", file.bytes, path, files), schemes.lightFlag) !== true;
  } catch {
    return undefined;
  }
}

export async function readSource(
  name: string,
  source: Source,
  path: string,
  files: Files,
): Promise<Candidate | undefined> {
  let modifiedMs = 0;
  try {
    const file = await files.read(path);
    if (!file) return undefined;
    ({ modifiedMs } = file);
    const tree = await parseAs(source.format, file.bytes, path, files);
    if (source.defaults && !setsAnyColour(tree, source)) return undefined;
    const places = source.schemes ? [source.schemes.dark, source.schemes.light] : [source.under];
    const palettes = places.map((under) => paletteIn(tree, under, source));
    return { name, path, modifiedMs, palettes, dark: await flaggedDark(source, files) };
  } catch (error) {
    return { name, path, modifiedMs, palettes: [], fault: errorText(error) };
  }
}

/** What is on disk of the sources that the setting allows, newest first. */
export async function findPalettes(setting: Config["palette"], files: Files): Promise<Candidate[]> {
  const reads = Object.entries(SOURCES)
    .filter(([name]) => setting === "auto" || setting === name)
    .flatMap(([name, source]) =>
      [...new Set(source.paths.map(expand))].map((path) => readSource(name, source, path, files)),
    );
  const found = (await Promise.all(reads)).filter((candidate) => candidate !== undefined);
  return found.sort((a, b) => b.modifiedMs - a.modifiedMs);
}
