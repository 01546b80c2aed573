import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  buildSudoArguments,
  cleanReason,
  isOwnSudoProcess,
  recogniseSudoArguments,
  SAFE_PATH,
} from "../../../src/describe/sudo-command-line.ts";
import { SYSTEM_FOLDERS } from "../../../src/describe/summary/launch.ts";

const caller = { name: "demo", uid: 1001, gid: 1001 };
const call = { user: "root", folder: "/srv", reason: "To see", variables: ["A=b"], command: ["df", "-h"] };
const built = buildSudoArguments(call, caller);

test("the safe PATH is the folders that the card takes for the system's", () => {
  expect(SAFE_PATH.split(":")).toEqual(SYSTEM_FOLDERS);
});

test.each([call, { ...call, folder: undefined }, { ...call, reason: "", variables: [], user: "bob" }])(
  "a call is recognised as it was built: %j",
  (given) => expect(recogniseSudoArguments(buildSudoArguments(given, caller), caller)).toEqual(given),
);

test.each([
  ["another PATH", `PATH=${SAFE_PATH}`, "PATH=/tmp"],
  ["another user's name", "SUDO_USER=demo", "SUDO_USER=other"],
  ["another uid", "SUDO_UID=1001", "SUDO_UID=0"],
  ["another env", "/usr/bin/env", "/tmp/env"],
  ["a relative folder", "/srv", "srv"],
  ["an option for env", "--", "-S"],
])("a line with %s is not recognised", (_, word, other) => {
  expect(recogniseSudoArguments(built.with(built.indexOf(word), other), caller)).toBeUndefined();
});

test("a reason that the card would not show whole stays a variable", () => {
  for (const value of ["x".repeat(201), "two\nlines", ""]) {
    const word = `QUICKSHELL_POLKIT_REASON=${value}`;
    const args = buildSudoArguments({ ...call, reason: "", variables: [word] }, caller);
    expect(recogniseSudoArguments(args, caller)).toMatchObject({ reason: "", variables: [word] });
  }
});

test("whatever is recognised accounts for every word", async () => {
  const word = fc.oneof(fc.constantFrom(...built, "LD_PRELOAD=/x", "-i"), fc.string({ unit: "binary" }));
  await fc.assert(
    fc.property(fc.nat(built.length), fc.nat(2), fc.array(word, { maxLength: 3 }), (at, count, words) => {
      const args = built.toSpliced(at, count, ...words);
      const found = recogniseSudoArguments(args, caller);
      if (found) expect(buildSudoArguments(found, caller)).toEqual(args);
    }),
  );
});

test("a reason becomes one line of 200 characters at most, and cleaning it again changes nothing", async () => {
  expect(cleanReason(" a\n\tb\u202e \u001b[2Jc ")).toBe("a b [2Jc");
  expect(cleanReason("😀".repeat(201))).toBe(`${"😀".repeat(199)}…`);
  await fc.assert(
    fc.property(fc.string({ unit: "binary", maxLength: 400, size: "max" }), (text) => {
      expect(cleanReason(cleanReason(text))).toBe(cleanReason(text));
    }),
  );
});

test.each([
  [true, "node --no-opt /usr/bin/quickshell-polkit-agent sudo id"],
  [true, "/usr/bin/node /opt/dist/quickshell-polkit-agent.cjs sudo"],
  [false, "node /usr/bin/quickshell-polkit-agent run"],
  [false, "node tool.js quickshell-polkit-agent sudo"],
  [false, "sudo id"],
])("our own sudo process: %s for %s", (expected, line) => {
  expect(isOwnSudoProcess(line.split(" "))).toBe(expected);
});
