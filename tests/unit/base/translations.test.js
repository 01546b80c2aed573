import { expect, test } from "vitest";
import { untranslator } from "../../../src/base/text/translations.ts";
import { scratch } from "../scratch.js";

function catalogue(pairs, write = "writeUInt32LE") {
  const texts = [...Object.keys(pairs), ...Object.values(pairs)].map((text) => Buffer.from(`${text}\0`));
  const head = Buffer.alloc(28 + 8 * texts.length);
  const words = [0x950412de, 0, texts.length / 2, 28, 28 + 4 * texts.length, 0, 0];
  let at = head.length;
  for (const { length } of texts) words.push(length - 1, (at += length) - length);
  words.forEach((word, index) => head[write](word, 4 * index));
  return Buffer.concat([head, ...texts]);
}

const GERMAN = catalogue({ "New password: ": "Neues Passwort: ", "Password: ": "Passwort: " });

test.each([
  ["Passwort: ", "Password: "],
  ["Пароль: ", "Password: "],
  ["Neues Passwort: ", undefined],
  ["Passwort:", undefined],
  ["Passwort für den Schlüssel: ", undefined],
  ["Kennwort: ", undefined],
  ["", undefined],
])("%j is Linux-PAM's translation of %j", (translated, expected) => {
  const folder = scratch({
    "af/LC_MESSAGES/Linux-PAM.mo": Buffer.concat([GERMAN.subarray(0, 14), Buffer.from("\0Passwort: \0")]),
    "de/LC_MESSAGES/Linux-PAM.mo": GERMAN,
    "de/LC_MESSAGES/other.mo": catalogue({ "Password: ": "Kennwort: " }),
    "ru/LC_MESSAGES/Linux-PAM.mo": catalogue({ "Password: ": "Пароль: " }, "writeUInt32BE"),
  });
  expect(untranslator("Linux-PAM", /^Password: $/, ["/absent", folder])(translated)).toBe(
    expected ?? translated,
  );
});
