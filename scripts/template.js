// Gathers every text that is translated, with its context, from the files that hold them.
import { readFileSync } from "node:fs";
import { FINGER_CUES, STOCK_TEXTS } from "../po/stock-texts.js";

/** The agent words these itself. They are stock texts too, for a frontend whose language is another. */
export const AGENT_MESSAGES = "src/describe/language/messages.ts";
const SOURCES = [
  "quickshell/PolkitStrings.qml",
  AGENT_MESSAGES,
  "src/describe/language/words.ts",
  "packaging/plugin/MissingAgent.qml",
];

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
/** A comment counts when it is on the line above the member that holds the call. */
const CALL = new RegExp(
  String.raw`(?:^ *// (.*)\n(?:.*=>\n)?)?^.*?\b(?:(?:tr|msgid)\(\s*(${STRING})|trn\(\s*(${STRING}),\s*(${STRING}))`,
  "gm",
);

export function textsIn(file) {
  const source = readFileSync(new URL(`../${file}`, import.meta.url), "utf8");
  return [...source.matchAll(CALL)].map(([, note, single, one, many]) => ({
    text: JSON.parse(single ?? one),
    plural: many && JSON.parse(many),
    note,
    file,
  }));
}

/** Each entry has `text`, `note` and `file`, and may have `plural` and `context`. A text that is used twice needs one note. */
export function templateEntries() {
  const stock = [
    ...STOCK_TEXTS,
    ...FINGER_CUES.flatMap(({ sentences, fingers }) => [...sentences, ...fingers]),
  ];
  const all = [
    ...SOURCES.flatMap(textsIn),
    ...stock.map((entry) => ({ ...entry, file: "po/stock-texts.js" })),
  ];
  const keyOf = ({ context, text }) => JSON.stringify([context, text]);
  const noted = new Map(all.filter(({ note }) => note).map((entry) => [keyOf(entry), entry]));
  const bare = all.find((entry) => !noted.has(keyOf(entry)));
  if (bare)
    throw new Error(`${bare.file}: "${bare.text}" needs a comment above it, as its translator's context.`);
  return [...noted.values()];
}
