import { expect, test } from "vitest";
import { heading, identityLine, lateLines } from "../../../src/commands/terminal/heading.ts";

const shown = (summary, more) => ({
  message: "polkit's words",
  original_message: "polkit's words",
  action_id: "org.example.x",
  requester: { pid: 7, name: "pkexec", command: ["pkexec", "apt"], launched_by: null, app: null },
  identities: [{ uid: 0, name: "root", real_name: "" }],
  identity: 0,
  summary: summary && { headline: "Run apt as root", asker: "up\x1b[2J.sh", own_uid: 1, ...summary },
  ...more,
});

test("the terminal has the summary's headline and asker, as text, and polkit's own words", () => {
  const text = heading(shown({})).join("\n");
  expect(text).toMatch(/Run apt as root[^]*up.*\.sh.*not verified[^]*pkexec apt[^]*polkit's words/);
  expect(text).not.toContain("\x1b[2J");
});

test("with an older agent, polkit's words are the headline, once", () => {
  expect(heading(shown()).filter((line) => line.includes("polkit's words"))).toHaveLength(1);
});

test("a late warning is printed, and what stood before is not printed again", () => {
  const before = shown({ kept_text: "For 5 minutes." });
  const after = shown({ kept_text: "For 5 minutes.", warnings: [{ code: "shell", text: "A shell." }] });
  expect(lateLines(before)).toEqual(["  For 5 minutes."]);
  expect(lateLines(after, before)).toEqual([expect.stringContaining("A shell.")]);
});

test("it says when the password is not the user's own", () => {
  expect(identityLine(shown({}))).toMatch(/not yours/);
  expect(identityLine(shown({ own_uid: 0 }))).not.toMatch(/not yours/);
});
