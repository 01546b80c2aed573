import { readFileSync } from "node:fs";
import { packageFile } from "../../base/files/package.ts";
import { wantedLanguages } from "./locale.ts";

/** What scripts/languages.js makes of one PO file. */
export interface Catalogue {
  /** The plural form for each count below 200. From there on, the last hundred repeat. */
  forms: string;
  texts: Record<string, string | undefined>;
  plurals: Record<string, string[] | undefined>;
  /** Texts that arrive in English: a pattern, and its translation or that translation's plural forms. */
  stock: [pattern: string, translation: string | string[]][];
}

const ENGLISH: Catalogue = { forms: "", texts: {}, plurals: {}, stock: [] };
let inUse: Catalogue | undefined;

function load(): Catalogue {
  for (const name of wantedLanguages(process.env)) {
    try {
      const path = packageFile("quickshell", "languages", `${name}.json`);
      const { forms, texts, plurals, stock } = JSON.parse(readFileSync(path, "utf8")) as Partial<Catalogue>;
      if (forms && texts && plurals && stock) return { forms, texts, plurals, stock };
    } catch {
      // Most names have no catalogue, and a broken one must not cost the user a prompt.
    }
  }
  return ENGLISH;
}

const catalogue = (): Catalogue => (inUse ??= load());

function formFor(forms: string[] | undefined, count: number): string | undefined {
  return forms?.[Number(catalogue().forms[count < 200 ? count : 100 + (count % 100)])];
}

/** Fills all places at once, so that a "%2" in the first value stays as it is. */
function fill(template: string, values: (string | number)[]): string {
  return template.replace(/%(\d)/g, (place, at: string) => String(values[Number(at) - 1] ?? place));
}

/** Marks a text for the template, and leaves it to be translated where it is used. */
export const msgid = (english: string): string => english;

export function tr(english: string, ...values: (string | number)[]): string {
  return fill(catalogue().texts[english] ?? english, values);
}

export function trn(one: string, many: string, count: number): string {
  return fill(formFor(catalogue().plurals[one], count) ?? (count === 1 ? one : many), [count]);
}

/** For display only: a stock text of PAM's or the agent's in the user's language, and any other as it came. */
export function reword(text: string): string {
  for (const [pattern, translation] of catalogue().stock) {
    const [found, value = ""] = new RegExp(pattern).exec(text.trim()) ?? [];
    if (found === undefined) continue;
    const template = typeof translation === "string" ? translation : formFor(translation, Number(value));
    return fill(template ?? text, [value]);
  }
  return text;
}
