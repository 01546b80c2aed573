import { readFileSync } from "node:fs";
import { packageFile } from "../../base/files/package.ts";
import { wantedLanguages } from "./locale.ts";

/** What scripts/languages.js makes of one PO file. */
export interface Catalogue {
  /** One digit for each count below 200: the index of its plural form. Higher counts repeat the forms of 100 to 199. */
  forms: string;
  texts: Record<string, string | undefined>;
  plurals: Record<string, string[] | undefined>;
  /** For texts that arrive in English, as from PAM: a pattern, and its translation or that translation's plural forms. */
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
      // Most names have no catalogue, and a broken catalogue must not keep a prompt from being shown.
    }
  }
  return ENGLISH;
}

function catalogue(): Catalogue {
  inUse ??= load();
  return inUse;
}

function formFor(forms: string[] | undefined, count: number): string | undefined {
  const equivalentCount = count < 200 ? count : 100 + (count % 100);
  return forms?.[Number(catalogue().forms[equivalentCount])];
}

/** Fills all placeholders in one pass, so that a "%2" inside the first value stays as it is. */
function fill(template: string, values: (string | number)[]): string {
  return template.replace(/%(\d)/g, (place, at: string) => String(values[Number(at) - 1] ?? place));
}

/** Marks a text for extraction into the PO template, without translating it. Pass it to `tr` where it is used. */
export const msgid = (english: string): string => english;

export function tr(english: string, ...values: (string | number)[]): string {
  return fill(catalogue().texts[english] ?? english, values);
}

export function trn(one: string, many: string, count: number): string {
  return fill(formFor(catalogue().plurals[one], count) ?? (count === 1 ? one : many), [count]);
}

/** Translates a well-known English text from PAM or the agent, and returns any other unchanged. Use it only for display. */
export function reword(text: string): string {
  for (const [pattern, translation] of catalogue().stock) {
    const [found, value = ""] = new RegExp(pattern).exec(text.trim()) ?? [];
    if (found === undefined) continue;
    const template = typeof translation === "string" ? translation : formFor(translation, Number(value));
    return fill(template ?? text, [value]);
  }
  return text;
}
