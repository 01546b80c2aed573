import * as fc from "fast-check";
import { expect, test } from "vitest";
import { visible } from "../../../src/base/text/display.ts";
import { scriptPassages, wrap } from "../../../src/base/text/wrap.ts";

const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 500), seed: Number(process.env.FUZZ_SEED ?? 1) };
const widthOf = (text) => [...text].reduce((sum, character) => sum + (character > "\u1100" ? 2 : 1), 0);
const page = (width) => ({ width, scriptIndent: 2, wrapIndent: 2, widthOf, show: visible });
const MARKS = { line: "", wrapped: "↳", joined: "…" };
const drawn = (text, width, isScript = true) =>
  wrap([{ text, isScript }], page(width)).map((row) => MARKS[row.start] + row.text);

test.each([
  ["keeps its lines, empty ones too", "a\n\n  b\n", ["a", "", "  b", ""]],
  ["breaks between words", "systemctl --now restart cron", ["systemctl --now ", "↳restart cron"]],
  ["breaks after ;", "cd /a; rm -rf one two", ["cd /a; ", "↳rm -rf one two"]],
  ["breaks after &&", "true && rm -rf one two", ["true && ", "↳rm -rf one two"]],
  ["breaks after |", "ls | grep -v one two three", ["ls | ", "↳grep -v one two ", "↳three"]],
  [
    "breaks after an operator with no space",
    "cd /a;rm -rf one two three",
    ["cd /a;", "…rm -rf one two ", "↳three"],
  ],
  ["does not break inside ||", "test -e /etc/abcde|| id", ["test -e ", "↳/etc/abcde|| id"]],
  ["takes no quoted | for an operator", "grep 'a|b' one two three", ["grep 'a|b' one two ", "↳three"]],
  ["takes no escaped ; for an operator", "find \\; one two three", ["find \\; one two ", "↳three"]],
  ["takes no 2>&1 for an operator", "id 2>&1 one two three", ["id 2>&1 one two ", "↳three"]],
  [
    "splits a word that is too wide, and marks that",
    `rm ${"x".repeat(20)}`,
    ["rm ", `↳${"x".repeat(17)}`, "…xxx"],
  ],
  ["marks invisible characters", "a\tb\r\n\u202e\u00a0", ["a\\tb\\r", "\\u{202e}\\u{a0}"]],
  ["keeps an escape whole", `${"x".repeat(15)}\u202e`, ["x".repeat(15), "…\\u{202e}"]],
])("a script %s", (_, script, rows) => {
  expect(drawn(script, 21)).toEqual(rows);
});

test("a line feed in an argument is marked, and starts no row", () => {
  expect(drawn("echo 'a\nb'", 20, false)).toEqual(["echo 'a\\nb'"]);
});

test("a real tab is told from a backslash and a t", () => {
  expect(wrap([{ text: "\\t\t", isScript: true }], page(20))).toMatchObject([
    { text: "\\t\\t", escapes: [{ x: 2, width: 2 }] },
  ]);
});

test("the words around a script have rows of their own, and so has an empty script", () => {
  const rows = (...parts) => wrap(scriptPassages(...parts), page(20)).map((row) => [row.text, row.isScript]);
  expect(rows("sh -c", "id", "x")).toEqual([
    ["sh -c", false],
    ["id", true],
    ["x", false],
  ]);
  expect(rows("sh -c", "", "")).toEqual([
    ["sh -c", false],
    ["", true],
  ]);
});

test.each(["x", "\n", " ", "\u0301"])("the first rows of 128 KiB of %j read little of it", (character) => {
  const zeroForMarks = (text) => (text === "\u0301" ? 0 : widthOf(text));
  const text = character.repeat(128 * 1024);
  const rows = wrap([{ text, isScript: true }], { ...page(50), widthOf: zeroForMarks }, 10);
  expect(rows).toHaveLength(10);
  expect(text.length - rows.at(-1).remaining).toBeLessThanOrEqual(10_000);
});

const PIECES = [..." \n\t;&|'\"\\a密😀\u202e\u0301", "&& ", "word ", "/a/long/path", "\ud83d"];
const scripts = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 80, size: "max" })
  .map((all) => all.join(""));
const forAnyScript = (check) =>
  fc.assert(
    fc.property(scripts, fc.integer({ min: 12, max: 60 }), (script, width) => {
      check(wrap([{ text: script, isScript: true }], page(width)), script, width);
    }),
    RUNS,
  );

test("no character is dropped, added or moved", async () => {
  await forAnyScript((rows, script) => {
    const text = rows.map((row, at) => (at > 0 && row.start === "line" ? "\n" : "") + row.text).join("");
    expect(text).toBe(script.split("\n").map(visible).join("\n"));
    expect(rows.at(-1).remaining).toBe(0);
  });
});

test("every row fits, and none starts inside a surrogate pair", async () => {
  await forAnyScript((rows, _, width) => {
    for (const { text, start } of rows) {
      expect(widthOf(text)).toBeLessThanOrEqual(width - (start === "line" ? 2 : 4));
      expect(text).not.toMatch(/^[\udc00-\udfff]/);
    }
  });
});

test("a word is split only after an operator or where it fills its row, and the mark tells which rows touch", async () => {
  await forAnyScript((rows) => {
    for (const [at, { text, start }] of rows.entries()) {
      if (start === "line") continue;
      const above = rows[at - 1].text;
      expect(start).toBe(above.endsWith(" ") || text.startsWith(" ") ? "wrapped" : "joined");
      if (start === "joined") expect(above).toMatch(/[;&|]$|^[^ ]+$/);
    }
  });
});

test("the first rows are the same whether or not the rest is laid out", async () => {
  await forAnyScript((rows, script, width) => {
    expect(wrap([{ text: script, isScript: true }], page(width), 3)).toEqual(rows.slice(0, 3));
  });
});
