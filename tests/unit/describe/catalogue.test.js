// The PO files, and the checks that they must pass.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalogueOf } from "../../../scripts/languages.js";
import { emptyPo, faultsOf, languages, parsePo, poText, readPo, TEMPLATE } from "../../../scripts/po-file.js";
import { templateEntries } from "../../../scripts/template.js";
import { DEFAULTS } from "../../../src/base/config/config.ts";
import { DEFAULT_MESSAGES } from "../../../src/describe/language/messages.ts";

const entries = templateEntries();
const read = (path) => readFileSync(path, "utf8");
const german = read("po/de.po");
const parsed = (text) => parsePo(Buffer.from(text));

test("the template is up to date: if not, run `npm run languages`", () => {
  expect(read(TEMPLATE)).toBe(poText(entries, emptyPo()));
});

test("at least 24 languages ship, the most widely read among them", () => {
  const wanted = "de fr es it pt_BR pl ru uk tr zh_CN zh_TW ja ko vi id hi ar he fa".split(" ");
  expect(languages()).toEqual(expect.arrayContaining(wanted));
  expect(languages().length).toBeGreaterThanOrEqual(24);
});

test.each(languages())("%s is complete and sound", (name) => {
  const file = readPo(name);
  expect(faultsOf(file, entries)).toEqual([]);
  expect(file.headers.Language).toBe(name);
  expect(catalogueOf(name, file, entries).rightToLeft).toBe(["ar", "fa", "he"].includes(name));
});

test.each([
  ['msgid "Deny"', 'msgid "Gone"', '"Deny" is missing'],
  ['msgstr "Verweigern"', 'msgstr ""', '"Deny" is not translated'],
  ['msgid "Deny"', '#, fuzzy\nmsgid "Deny"', '"Deny" is marked fuzzy'],
  ['msgstr "Verweigern"', 'msgstr "Erlauben"', '"Allow" and "Deny" read the same'],
  ['msgstr "Verweigern"', 'msgstr "\u202eVerweigern"', '"Deny" holds a control'],
  ['"Von %1"', '"Von"', '"From %1" has the placeholders "" for "%1"'],
  ['"Von %1"', '"Von %2"', '"From %1" has the placeholders "%2"'],
  ['"Von %1"', '"Von % 1"', '"From %1" has the placeholders "% "'],
  ['"Noch %1 Versuche."', '"Noch Versuche."', '"%1 attempt left." has the placeholders'],
  ['msgstr[1] "Noch %1 Versuche."', "", '"%1 attempt left." has 1 forms for 2'],
  ["mit run0", "mit sudo", 'has lost the name "run0"'],
])("the check finds %s turned into %s", (before, after, fault) => {
  expect(faultsOf(parsed(german.replace(before, after)), entries)).toEqual([expect.stringContaining(fault)]);
});

test.each(["n", "0", "process.exit()", "(n"])("the plural rule %s is refused", (rule) => {
  expect(() => parsed(german.replace("(n != 1)", rule))).toThrow(/Plural-Forms/);
});

test("a translation with a fault is built as English", () => {
  const { texts } = catalogueOf("de", parsed(german.replace('"Von %1"', '"Von"')), entries);
  expect([texts["From %1"], texts.Deny]).toEqual([undefined, "Verweigern"]);
});

test("a file saved on Windows reads the same, and one in UTF-16 is refused by name", () => {
  expect(() => parsePo(Buffer.from(german, "utf16le"))).toThrow(/save it as UTF-8/);
  expect(poText(entries, parsed(`\ufeff${german.replaceAll("\n", "\r\n")}`))).toBe(
    poText(entries, parsed(german)),
  );
});

test("the dialog and the config have the agent's English", () => {
  const inDialog = [...read("quickshell/PolkitStrings.qml").matchAll(/^ {12}(\w+): tr\("(.*)"\)/gm)];
  expect(Object.fromEntries(inDialog.map(([, code, text]) => [code, text]))).toEqual({
    ...DEFAULT_MESSAGES,
    account_locked: undefined, // It names a time, so the dialog shows the agent's own text.
  });
  expect(entries.map(({ text }) => text)).toContain(DEFAULTS.run0_message);
});
