import * as fc from "fast-check";
import { expect, test } from "vitest";
import { decodeLine, encodeLine } from "../../../src/trusted/pam/codec.ts";
import { helperConversation } from "../../../src/trusted/pam/conversation.ts";
import { anyBytes, anyText, chunks, holds } from "../fuzz-settings.js";

const SHORT = { 8: "b", 9: "t", 10: "n", 11: "v", 12: "f", 13: "r", 34: '"', 92: "\\" };

/** What GLib's g_strescape makes of the text. */
function escaped(text) {
  const spell = (byte) =>
    byte < 32 || byte > 126 ? `\\${byte.toString(8).padStart(3, "0")}` : String.fromCharCode(byte);
  return [...Buffer.from(text)].map((byte) => (SHORT[byte] ? `\\${SHORT[byte]}` : spell(byte))).join("");
}

const KEYWORDS = {
  PAM_PROMPT_ECHO_OFF: { type: "PROMPT", echo: false },
  PAM_PROMPT_ECHO_ON: { type: "PROMPT", echo: true },
  PAM_TEXT_INFO: { type: "NOTICE", level: "info" },
  PAM_ERROR_MSG: { type: "NOTICE", level: "error" },
};
const keyword = fc.constantFrom(...Object.keys(KEYWORDS));

test("a text is unescaped byte by byte", () => {
  expect(decodeLine(Buffer.from("PAM_TEXT_INFO Schl\\303\\274ssel")).text).toBe("Schlüssel");
});

test("any text that PAM says arrives unchanged", async () => {
  await holds(keyword, anyText, (word, text) => {
    expect(decodeLine(Buffer.from(`${word} ${escaped(text)}`))).toEqual({ ...KEYWORDS[word], text });
  });
});

test("only the bare word is a success", async () => {
  await holds(anyBytes, anyBytes, (before, after) => {
    const { type } = decodeLine(Buffer.concat([before, Buffer.from("SUCCESS"), after]));
    expect(type === "SUCCESS").toBe(before.length + after.length === 0);
  });
});

test("an answer becomes exactly one line or is refused, and is wiped either way", async () => {
  const letters = fc.integer({ min: 500, max: 520 }).map((length) => Buffer.alloc(length, "a"));
  await holds(fc.oneof(anyBytes, letters), (original) => {
    const answer = Buffer.from(original);
    if (original.length > 510 || original.includes("\n") || original.includes(0)) {
      expect(() => encodeLine(answer)).toThrow(/one line/);
    } else {
      expect(encodeLine(answer).toString("latin1")).toBe(`${original.toString("latin1")}\n`);
    }
    expect(answer.some(Boolean)).toBe(false);
  });
});

test("any output of the helper ends in one verdict, and in success only if that came first", async () => {
  const line = fc.oneof(
    fc.constantFrom("SUCCESS", "FAILURE", "SUCCESS ", "", "polkit-agent-helper-1: trouble"),
    fc.tuple(keyword, anyText).map(([word, text]) => `${word} ${escaped(text)}`),
    anyText.map((text) => `noise${text.replaceAll("\n", "")}`),
  );
  await holds(fc.array(line), fc.array(fc.nat()), (lines, cuts) => {
    const events = [];
    let helper;
    let closes = 0;
    const open = (given) => ((helper = given), { send() {}, close: () => closes++ });
    helperConversation(open, (event) => events.push(event.type));
    for (const chunk of chunks(Buffer.from(`${lines.join("\n")}\n`), cuts)) helper.output(chunk);
    helper.ended("exited");

    const verdicts = events.filter((type) => ["SUCCESS", "FAILURE", "FAULT"].includes(type));
    expect([verdicts, closes]).toEqual([[events.at(-1)], 1]);
    const first = lines.find((text) => text === "SUCCESS" || text === "FAILURE");
    expect(verdicts[0] === "SUCCESS").toBe(first === "SUCCESS");
  });
});
