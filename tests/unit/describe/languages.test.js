// The agent and the dialog each pick and read a catalogue, and must agree.
import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { languages } from "../../../scripts/po-file.js";
import { wantedLanguages } from "../../../src/describe/language/locale.ts";
import { qmlLibrary } from "../quickshell/qml-library.js";

// In the bundle, the package's root is one folder up.
vi.mock("../../../src/base/files/package.ts", () => ({ packageFile: (...path) => path.join("/") }));
afterEach(() => vi.unstubAllEnvs());

const dialog = qmlLibrary("language");
const catalogue = (name) => dialog.parse(readFileSync(`quickshell/languages/${name}.json`, "utf8"));

async function agentIn(locale) {
  vi.resetModules();
  vi.stubEnv("LANGUAGE", "");
  vi.stubEnv("LC_ALL", locale);
  return {
    ...(await import("../../../src/describe/language/catalogue.ts")),
    ...(await import("../../../src/describe/language/words.ts")),
    ...(await import("../../../src/describe/language/messages.ts")),
  };
}

test.each([
  ["", "en"],
  ["LANG=de_AT.UTF-8@euro", "de"],
  ["LANG=de_DE@euro", "de"],
  ["LANG=de LC_MESSAGES=ja_JP.eucJP", "ja"],
  ["LANG=de LC_MESSAGES=ja LC_ALL=ar_EG.UTF-8", "ar"],
  ["LANG=de LC_MESSAGES= LC_ALL= LANGUAGE=", "de"],
  ["LC_ALL=de LANGUAGE=xx::ja:ar", "ja"],
  ["LANG=de LANGUAGE=en_GB:ja", "en"],
  ["LANG=de LANGUAGE=C:ja", "en"],
  ["LANG=de LANGUAGE=xx", "en"],
  ["LANG=de LC_ALL=C LANGUAGE=ja", "en"],
  ["LANG=POSIX LANGUAGE=ja", "en"],
  ["LANGUAGE=ja", "en"],
  ["LANG=C.UTF-8 LANGUAGE=ja", "ja"],
  ["LANG=C.UTF-8", "en"],
  ["LANG=zh_HK.UTF-8", "zh_TW"],
  ["LANG=zh_TW.Big5", "zh_TW"],
  ["LANG=zh_SG", "zh_CN"],
  ["LANG=pt_PT.UTF-8", "pt_BR"],
  ["LANG=no_NO", "nb"],
  ["LANG=iw_IL", "he"],
  ["LANG=../de", "en"],
  ["LANG=constructor", "en"],
])("'%s' gives %s", (settings, name) => {
  const env = Object.fromEntries(settings.split(" ").map((pair) => pair.split("=")));
  const shipped = ["de", "ja", "ar", "he", "nb", "pt_BR", "zh_CN", "zh_TW"];
  expect(wantedLanguages(env).find((wanted) => shipped.includes(wanted)) ?? "en").toBe(name);
  expect(dialog.wantedLanguages((variable) => env[variable])).toEqual(wantedLanguages(env));
});

test("an English locale reads no file", () => {
  expect(wantedLanguages({ LANG: "en_US.UTF-8" })).toEqual([]);
});

test.each(["", "{", "null", "[]", '{"name":"de"}'])("the dialog takes '%s' for no catalogue", (json) => {
  expect(dialog.parse(json)).toBe(null);
});

test("the agent words its messages, and leaves a run0 headline of the user's own alone", async () => {
  const { messageFor, RUN0 } = await agentIn("de_DE.UTF-8");
  expect(messageFor("wrong_answer")).toMatch(/^Falsches Passwort/);
  expect(RUN0.headline("Authentication is required to run “%1” with run0")).toMatch(/^Um „%1“ mit run0/);
  expect(RUN0.headline("Allow")).toBe("Allow");
  expect((await agentIn("xx_YY")).messageFor("wrong_answer")).toMatch(/^Wrong password/);
});

test.each([0, 1, 2, 3, 10, 11, 99, 100, 102, 103, 199, 200, 1002, 1011])(
  "%i takes its Arabic form",
  async (count) => {
    const forms = catalogue("ar").plurals["%1 attempt left."];
    const category = new Intl.PluralRules("ar").select(count);
    const form = forms[["zero", "one", "two", "few", "many", "other"].indexOf(category)];
    expect(dialog.inflect(catalogue("ar"), forms.at(-1), count)).toBe(form);
    expect((await agentIn("ar")).trn("%1 attempt left.", "", count)).toBe(form.replace("%1", count));
    expect(dialog.inflect(catalogue("ar"), "My own %1", count)).toBe("My own %1");
  },
);

describe("PAM's texts", () => {
  test.each([
    ["Password: ", "Passwort:"],
    [
      "The account is locked due to 1 failed logins.",
      "Das Konto ist nach 1 fehlgeschlagenen Anmeldung gesperrt.",
    ],
    ["(1 minute left to unlock)", "(Die Sperre endet in 1 Minute)"],
    ["(10 minutes left to unlock)", "(Die Sperre endet in 10 Minuten)"],
    [
      "Place your left ring finger on the fingerprint reader",
      "Legen Sie Ihren linken Ringfinger auf den Fingerabdruckleser",
    ],
    ["Swipe your finger across Acme $& %1", "Ziehen Sie Ihren Finger über Acme $& %1"],
    ["Place your finger on the reader again", "Legen Sie Ihren Finger noch einmal auf den Leser"],
    ["Press Enter to start.", "Drücken Sie zum Starten die Eingabetaste."],
    ["LDAP Password: ", "LDAP Password: "],
    ["Allow", "Allow"],
    ["constructor", "constructor"],
  ])("'%s' is shown as '%s'", async (raw, shown) => {
    expect((await agentIn("de")).reword(raw)).toBe(shown);
    expect(dialog.reword(catalogue("de"), raw)).toBe(shown);
    expect((await agentIn("C")).reword(raw)).toBe(raw);
  });

  test.each(languages())("are whole sentences in %s", (name) => {
    const raw = ["Swipe your right thumb across Acme", "The account is locked due to 25 failed logins."];
    const [cue, warning] = raw.map((text) => dialog.reword(catalogue(name), text));
    expect([cue, warning]).toEqual([expect.stringContaining("Acme"), expect.stringContaining("25")]);
    expect(cue + warning).not.toMatch(/%|thumb|locked/);
  });
});
