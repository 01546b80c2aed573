import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { FORMATS, forPeople } from "../../../src/commands/terminal/status-text.ts";
import { STOPPED } from "../../../src/commands/terminal/connect.ts";
import { unitCommand } from "../../../src/commands/install/user-files.ts";
import { commandLine, prose, visible } from "../../../src/base/text/display.ts";
import { MAX_ANSWER_BYTES } from "../../../src/trusted/lines.ts";
import { qmlLibrary } from "./qml-library.js";

const HOSTILE = "<b>&\x1b[2J\n\u202e";
const status = {
  ...STOPPED,
  registered: true,
  requests: [{ action_id: HOSTILE, message: HOSTILE }],
  authorizations: [{ id: "tmpauthz0", action_id: HOSTILE, expires_at: 0 }],
};

test("control and bidirectional characters are spelt out, and other text is left alone", () => {
  expect(visible(`${HOSTILE}\x9b密码é`)).toBe("<b>&\\u{1b}[2J\\n\\u{202e}\\u{9b}密码é");
});

test("a command shows the bounds of its arguments", () => {
  expect(commandLine(["rm", "a b", "", "it's"])).toBe("rm 'a b' '' 'it'\\''s'");
});

test("a bar's line holds no outside markup", () => {
  expect(FORMATS.swaybar(status)).toMatch(
    /^<span foreground="#\w+">[^<>\p{Cc}]*&#60;b&#62;&#38;[^<>\p{Cc}]*<\/span>$/u,
  );
  const { text, tooltip } = JSON.parse(FORMATS.waybar(status));
  expect(text + tooltip).not.toMatch(/[<>]|&(?!#)/);
});

test("status prints no outside control character", () => {
  const lines = forPeople(status).split("\n");
  expect(lines).toHaveLength(4);
  expect(lines.join("")).not.toMatch(/\p{C}/u);
});

test("a path is quoted for systemd", () => {
  expect(unitCommand(["/a b/100%/node", '/$x/"q"'])).toBe('"/a b/100%%/node" "/$$x/\\"q\\""');
});

const text = qmlLibrary("text");
const PERSIAN = "می\u200cخواهم";
const SINHALA = "ශ්\u200dරී";
const unmarked = (shown) => shown.replace(/[\u200e\u2066-\u2069]/g, "");

describe.each([
  ["the terminal", prose, (words) => visible(commandLine(words))],
  ["the dialog", text.prose, (words) => unmarked(text.literal(text.commandLine(words)))],
])("in %s", (_, inMessage, inCommand) => {
  test("a message keeps the joiners that its spelling needs, and no others", () => {
    expect([PERSIAN, SINHALA].map(inMessage)).toEqual([PERSIAN, SINHALA]);
    expect(inMessage("\u200dr\u200cm")).toBe("\\u{200d}r\\u{200c}m");
    expect(inMessage("क\u200d\u200d\u202e")).toBe("क\u200d\\u{200d}\\u{202e}");
  });

  test("a command shows every joiner", () => {
    expect(inCommand([PERSIAN, SINHALA])).toBe("'می\\u{200c}خواهم' 'ශ්\\u{200d}රී'");
  });
});

test.each([
  ["لتشغيل «rm -rf /tmp/ .» الآن", "لتشغيل «<rm -rf /tmp/ .>» الآن"],
  ["להריץ את /usr/bin/id -u עכשיו.", "להריץ את </usr/bin/id -u> עכשיו."],
  ["להריץ את `/usr/bin/id' עכשיו", "להריץ את `</usr/bin/id>' עכשיו"],
  ["run /usr/bin/id", "run /usr/bin/id"],
])("a path in '%s' stays left to right", (message, shown) => {
  expect(text.prose(message).replaceAll("\u2066", "<").replaceAll("\u2069", ">")).toBe(shown);
});

test("the right-to-left parts of a path keep their order", () => {
  expect(text.literal("/אב/גד").replaceAll("\u200e", "|")).toBe("/|אב|/|גד|");
  expect(text.prose("שם «/אב/גד»").replaceAll("\u200e", "|")).toContain("/|אב|/|גד|");
});

test("the field counts an answer's bytes as the agent does, up to the same limit", () => {
  for (const answer of ["", "abc", "é€😀", "\u07ff\u0800\uffff"])
    expect(text.byteLength(answer)).toBe(Buffer.byteLength(answer));
  expect(readFileSync("quickshell/parts/card/AnswerField.qml", "utf8")).toContain(
    `maxBytes: ${MAX_ANSWER_BYTES}\n`,
  );
});

test("status names the app as a claim, and as text", () => {
  const requests = [{ action_id: "a.b", message: "Why", app: { name: HOSTILE } }];
  expect(forPeople({ ...status, requests })).toContain(
    `Waiting: Why (a.b), from ${visible(HOSTILE)} (not verified)`,
  );
  expect(JSON.parse(FORMATS.waybar({ ...status, requests })).tooltip).toContain("from &#60;b&#62;");
});
