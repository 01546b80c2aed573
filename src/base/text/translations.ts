// Reads other programs' gettext catalogues, to tell which of their texts a translated one is.
import { readdirSync, readFileSync } from "node:fs";

const FOLDERS = [
  "/usr/share/locale",
  "/usr/share/locale-langpack",
  "/run/current-system/sw/share/locale",
  "/run/current-system/profile/share/locale",
];
const MAGIC = 0x950412de;

function languagesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The pairs of original and translation in a .mo file. A missing or damaged one has none. */
function pairsIn(path: string): [string, string][] {
  try {
    const file = readFileSync(path);
    const little = file.readUInt32LE(0) === MAGIC;
    const word = (at: number) => (little ? file.readUInt32LE(at) : file.readUInt32BE(at));
    if (word(0) !== MAGIC || word(8) > file.length) return [];
    const text = (table: number, index: number) => {
      const start = word(table + 8 * index + 4);
      return file.toString("utf8", start, start + word(table + 8 * index));
    };
    return Array.from({ length: word(8) }, (_, index) => [text(word(12), index), text(word(16), index)]);
  } catch {
    return [];
  }
}

/**
 * Returns a function that gives the original of a text, if an installed catalogue of the domain has it letter for letter
 * as the translation of a wanted one. The catalogues are read at its first call.
 */
export function untranslator(domain: string, wanted: RegExp, folders = FOLDERS): (text: string) => string {
  let originals: Map<string, string> | undefined;
  const pairs = () =>
    folders.flatMap((folder) =>
      languagesIn(folder).flatMap((language) =>
        pairsIn(`${folder}/${language}/LC_MESSAGES/${domain}.mo`).filter(
          ([from, to]) => to && wanted.test(from),
        ),
      ),
    );
  return (text) => (originals ??= new Map(pairs().map(([from, to]) => [to, from]))).get(text) ?? text;
}
