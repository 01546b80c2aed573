import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { advance, describe } from "../../desktop/progress.js";
import { scratch } from "../scratch.js";

const APT = ["1 upgraded, 2 newly installed, 0 to remove", "Get:1 a", "Get:2 b", "Unpacking a (1) ..."];

test.each([
  [["STEP 3/7: RUN apt-get", ...APT], "part 3 of 7, unpacking package 1 of 3"],
  [["[1/2] STEP 3/7: RUN", ...APT, "[1/2] STEP 4/7: RUN"], "part 4 of 7"],
  [["#6 [tests 2/4] RUN", ...APT.map((line) => `#6 1.5 ${line}`)], "part 2 of 4, unpacking package 1 of 3"],
  [["Setting up a", "noise", "Setting up b"], "setting up package 2"],
])("%j reads as '%s'", (lines, text) => {
  expect(describe(lines.reduce(advance, {}))).toBe(text);
});

test.each([
  [0, /^Counting…\n$/],
  [1, /^Counting…\n(\d+\n){8}Counting failed\. The whole output is in \S+set-up\.log\n$/],
])("a step of 3,500 lines that ends with %i says little, and logs all", (code, said) => {
  const log = `${scratch()}/logs/set-up.log`;
  const step = ["tests/desktop/step.js", log, "Counting", "sh", "-c", `seq 3500; exit ${code}`];
  const { status, stdout, stderr } = spawnSync(process.execPath, step, { encoding: "utf8" });
  expect([status, stdout + stderr]).toEqual([code, expect.stringMatching(said)]);
  expect(readFileSync(log, "utf8").match(/^\d+$/gm)).toHaveLength(3500);
});
