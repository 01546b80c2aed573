// Reads other programs' gettext catalogues, to find the English original of a text that they have translated.
import { readdirSync, readFileSync } from "node:fs";

const FOLDERS = [
  "/usr/share/locale",
  "/usr/share/locale-langpack",
  "/run/current-system/sw/share/locale",
  "/run/current-system/profile/share/locale",
];
// A .mo file starts with this number, in its own byte order. The header's other fields are at these offsets.
const MAGIC = 0x950412de;
const COUNT_OFFSET = 8;
const ORIGINALS_OFFSET = 12;
const TRANSLATIONS_OFFSET = 16;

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
    const isLittleEndian = file.readUInt32LE(0) === MAGIC;
    const word = (at: number) => (isLittleEndian ? file.readUInt32LE(at) : file.readUInt32BE(at));
    if (word(0) !== MAGIC || word(COUNT_OFFSET) > file.length) return [];
    // Each entry of a table is two words: a text's length, and then its offset.
    const text = (table: number, index: number) => {
      const start = word(table + 8 * index + 4);
      return file.toString("utf8", start, start + word(table + 8 * index));
    };
    return Array.from({ length: word(COUNT_OFFSET) }, (_, index) => [
      text(word(ORIGINALS_OFFSET), index),
      text(word(TRANSLATIONS_OFFSET), index),
    ]);
  } catch {
    return [];
  }
}

/**
 * Returns a function that turns a translated text back into its original, and returns any other text unchanged.
 * It knows the originals that match `wanted` in the domain's installed catalogues, which it reads at its first call.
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
  return (text) => {
    originals ??= new Map(pairs().map(([from, to]) => [to, from]));
    return originals.get(text) ?? text;
  };
}
