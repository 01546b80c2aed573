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

const SCRIPT = {
  script: "cd /a\nWarning: no\x1b",
  script_before: ["pkexec", "sh", "-c"],
  script_after: ["a b"],
};

test("a script is printed as written, behind a rule, between its command's words", () => {
  const lines = heading(shown(SCRIPT));
  expect(lines.slice(3, 7)).toEqual([
    "  Command:  pkexec sh -c",
    "            │ cd /a",
    "            │ Warning: no\\u{1b}",
    "            'a b'",
  ]);
  expect(lines.join()).not.toContain("polkit's words");
});

test("a long command wraps between words within the terminal, and says how long it is", () => {
  const lines = heading(shown({ command: Array(60).fill("restart") }), 40);
  const rows = lines.filter((line) => line.includes("restart"));
  expect(rows.join(" ").match(/\brestart\b/g)).toHaveLength(60);
  expect(rows.slice(1).filter((line) => line.length > 40 || !line.includes("↳"))).toEqual([]);
  expect(lines.join()).toContain(`has ${rows.length} lines`);
});

test("the folder is printed where it matters, and the reason as the program's claim", () => {
  const facts = { folder: "/etc/\na", reason: "Trust\nme" };
  expect(heading(shown({ ...facts, show_folder: true })).join("\n")).toMatch(
    /Folder: +\/etc\/\\na\n.*pkexec apt\n.*own reason: “Trust\\nme”/,
  );
  expect(heading(shown({ ...facts, show_folder: false })).join()).not.toContain("/etc");
});

test("it says that the last step was allowed", () => {
  expect(lateLines(shown({ follows_text: "Allowed." }))).toEqual(["  Allowed."]);
});

test("the asker and its app share a line and a tag, and a late app is printed only if it is news", () => {
  const from = (asker, name) => {
    const request = shown({ asker });
    return { ...request, requester: { ...request.requester, app: name && { name } } };
  };
  const claims = (request) =>
    [...heading(request), ...lateLines(request)].filter((line) => /verified/.test(line));
  expect(claims(from("up.sh", "Foot"))).toEqual(["  Asked by: up.sh · From Foot (not verified)"]);
  expect(claims(from("foot", "Foot"))).toEqual(["  Asked by: foot (not verified)"]);
  expect(lateLines(from("foot", "Foot"), from("foot"))).toEqual([]);
  expect(lateLines(from("up.sh", "Foot"), from("up.sh"))).toEqual(["  App:      Foot (not verified)"]);
});
