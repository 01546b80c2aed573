// Turns each PO file into the JSON that the agent and the dialog read: see src/describe/language/catalogue.ts.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { FINGER_CUES, STOCK_TEXTS } from "../po/stock-texts.js";
import { faultOf, isRightToLeft, languages, readPo } from "./po-file.js";
import { AGENT_MESSAGES, templateEntries } from "./template.js";

const FOLDER = "quickshell/languages";

function patternOf({ text, plural, any }) {
  const escaped = (form) => form.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  // The plurals differ by an "s" alone, and pam_faillock prints it for one login too.
  const either = plural ? escaped(plural).replace(/(day|login|minute)s/, "$1s?") : escaped(text);
  return `^${either.replace("%1", any ? "(.+)" : "(\\d{1,9})")}$`;
}

/** A translation with a fault is left out, so that it shows in English. The tests name it. */
export function catalogueOf(name, file, entries) {
  const translated = (entry) => {
    if (faultOf(file, entry)) return undefined;
    const { msgstr } = file.find(entry);
    return entry.plural ? msgstr : msgstr[0];
  };
  const pairs = (list, keyOf) =>
    list.map((entry) => [keyOf(entry), translated(entry)]).filter(([, translation]) => translation);
  const own = entries.filter((entry) => !entry.file.startsWith("po/"));
  const byText = (list) => Object.fromEntries(pairs(list, ({ text }) => text));
  const cues = FINGER_CUES.flatMap(({ sentences, fingers }) =>
    pairs(sentences, ({ text }) => text).flatMap(([english, sentence]) =>
      pairs(fingers, ({ text }) => text).map(([englishFinger, finger]) => [
        patternOf({ text: english.replace("%1", englishFinger).replace("%2", "%1"), any: true }),
        sentence.replaceAll("%1", finger).replaceAll("%2", "%1"),
      ]),
    ),
  );
  const fromAgent = own.filter((entry) => entry.file === AGENT_MESSAGES);
  return {
    name,
    rightToLeft: isRightToLeft(file),
    forms: file.plural.forms,
    texts: byText(own.filter(({ plural }) => !plural)),
    plurals: byText(own.filter(({ plural }) => plural)),
    // The first match wins, and a cue that ends in a reader's name matches the most.
    stock: [...pairs(STOCK_TEXTS, patternOf), ...cues, ...pairs(fromAgent, patternOf)],
  };
}

export async function buildLanguages() {
  const entries = templateEntries();
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const name of languages())
    writeFileSync(`${FOLDER}/${name}.json`, JSON.stringify(catalogueOf(name, readPo(name), entries)));
}
