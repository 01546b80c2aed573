// Reads, checks and writes the PO files in po/.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { po } from "gettext-parser";

export const PO_FOLDER = join(import.meta.dirname, "../po");
export const TEMPLATE = `${PO_FOLDER}/quickshell-polkit-agent.pot`;

const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}]/u;
/** Words that the user types or looks up, and that no language changes. */
const NAMES = /quickshell-polkit-agent (?:doctor|revoke)|fido2-assert|run0|polkitd?/g;

export function languages() {
  return readdirSync(PO_FOLDER).flatMap((file) => /^(.+)\.po$/.exec(file)?.[1] ?? []);
}

/** `forms` has the plural form of each count below 200, a digit each. No rule is run outside the build. */
function pluralRule(header = "") {
  const [, count, rule] =
    /^\s*nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([n\d\s%<>=!&|?:()]+);?\s*$/.exec(header) ?? [];
  let forms = [];
  try {
    const formOf = new Function("n", `return Number(${rule})`);
    forms = Array.from({ length: 200 }, (_, n) => formOf(n));
  } catch {
    // Reported below.
  }
  if (new Set(forms).size !== Number(count) || !forms.every((form) => form < count))
    throw new Error(`the header "Plural-Forms: ${header}" is no rule that gives each of its forms`);
  return { count: Number(count), forms: forms.join("") };
}

export function parsePo(bytes) {
  if (bytes.includes(0))
    throw new Error("it seems to be UTF-16, which gettext does not read: save it as UTF-8");
  const marked = bytes.subarray(0, 3).equals(Buffer.from("\ufeff"));
  const file = po.parse(marked ? bytes.subarray(3) : bytes);
  const find = ({ context = "", text }) => file.translations[context]?.[text];
  return { ...file, find, plural: pluralRule(file.headers?.["Plural-Forms"]) };
}

export function readPo(name) {
  try {
    return parsePo(readFileSync(`${PO_FOLDER}/${name}.po`));
  } catch (error) {
    throw new Error(`po/${name}.po: ${error.message}`, { cause: error });
  }
}

export const isRightToLeft = (file) => RIGHT_TO_LEFT.test(file.find({ text: "Cancel" })?.msgstr[0] ?? "");

const places = (text) => [...new Set(text.match(/%.?/g))].sort().join(" ");

function faultOfForm(file, entry, form, at) {
  if (form.trim() === "") return "is not translated";
  // A form that serves one number alone may name it in words.
  const spelt = entry.plural && places(form) === "" && file.plural.forms.split(at).length === 2;
  if (places(form) !== places(entry.text) && !spelt)
    return `has the placeholders "${places(form)}" for "${places(entry.text)}"`;
  if (/(?![\u200c\u200d])[\p{Cc}\p{Cf}\ufffd]/u.test(form))
    return "holds a control, a direction mark or a broken character";
  const lost = entry.text.match(NAMES)?.find((name) => !form.includes(name));
  if (lost) return `has lost the name "${lost}"`;
  const firstLetter = /\p{L}/u.exec(form)?.[0];
  if (isRightToLeft(file) && RIGHT_TO_LEFT.test(form) && !RIGHT_TO_LEFT.test(firstLetter))
    return "begins with a Latin word, which would turn the line's direction";
}

/** Why the file's translation of the entry can't be used, if it can't. */
export function faultOf(file, entry) {
  const found = file.find(entry);
  if (!found) return "is missing";
  if (/\bfuzzy\b/.test(found.comments?.flag ?? "")) return "is marked fuzzy";
  const wanted = entry.plural ? file.plural.count : 1;
  if (found.msgstr.length !== wanted) return `has ${found.msgstr.length} forms for ${wanted}`;
  return found.msgstr.map((form, at) => faultOfForm(file, entry, form, at)).find(Boolean);
}

export function faultsOf(file, entries) {
  const faults = entries.flatMap((entry) => {
    const fault = faultOf(file, entry);
    return fault ? `"${entry.text}"${entry.context ? ` (${entry.context})` : ""} ${fault}` : [];
  });
  const word = (text) => file.find({ text })?.msgstr[0];
  for (const [yes, no] of [
    ["Allow", "Deny"],
    ["Authenticate", "Cancel"],
    ["Authorized.", "Not authorized."],
  ])
    if (word(yes) && word(yes) === word(no)) faults.push(`"${yes}" and "${no}" read the same`);
  return faults;
}

/** The entries in the template's order, with the header, the translations and the translator's comments of `file`. */
export function poText(entries, file) {
  const block = (entry) => {
    const { msgstr = [], comments = {} } = file.find(entry) ?? {};
    const quoted = (text = "") => JSON.stringify(text);
    const forms = Array.from({ length: file.plural.count }, (_, at) => `msgstr[${at}] ${quoted(msgstr[at])}`);
    // gettext's check of qt-format would forbid a plural form to spell its number out.
    const flags = [
      /\bfuzzy\b/.test(comments.flag ?? "") && "fuzzy",
      entry.text.includes("%1") && !entry.plural && "qt-format",
    ].filter(Boolean);
    return [
      ...(comments.translator?.split("\n").map((line) => `# ${line}`) ?? []),
      `#. ${entry.note}`,
      flags.length > 0 && `#, ${flags.join(", ")}`,
      entry.context && `msgctxt ${quoted(entry.context)}`,
      `msgid ${quoted(entry.text)}`,
      ...(entry.plural
        ? [`msgid_plural ${quoted(entry.plural)}`, ...forms]
        : [`msgstr ${quoted(msgstr[0])}`]),
    ];
  };
  const header = [
    ...(file
      .find({ text: "" })
      ?.comments?.translator?.split("\n")
      .map((line) => `# ${line}`) ?? []),
    'msgid ""',
    'msgstr ""',
    ...Object.entries({ ...file.headers, "Content-Type": "text/plain; charset=UTF-8" }).map(([name, value]) =>
      JSON.stringify(`${name}: ${value}\n`),
    ),
  ];
  return [header, ...entries.map(block)].map((lines) => `${lines.filter(Boolean).join("\n")}\n`).join("\n");
}

/** A file with no translations yet: the template, or the start of a new language. */
export function emptyPo(language = "", pluralForms = "nplurals=2; plural=(n != 1);") {
  const headers = {
    "Project-Id-Version": "quickshell-polkit-agent",
    Language: language,
    "MIME-Version": "1.0",
    "Content-Type": "",
    "Content-Transfer-Encoding": "8bit",
    "Plural-Forms": pluralForms,
  };
  return { headers, find: () => undefined, plural: pluralRule(pluralForms) };
}
