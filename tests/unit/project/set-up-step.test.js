import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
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
  [1, /^Counting…\nCounting failed\. The whole output is in \S+set-up\.log\n {2}3500\n$/],
])("a step of 3,500 lines that ends with %i says little, and logs all", (code, said) => {
  const log = `${scratch()}/logs/set-up.log`;
  const step = ["tests/desktop/step.js", log, "Counting", "sh", "-c", `seq 3500; exit ${code}`];
  const { status, stdout, stderr } = spawnSync(process.execPath, step, { encoding: "utf8" });
  expect([status, stdout + stderr]).toEqual([code, expect.stringMatching(said)]);
  expect(readFileSync(log, "utf8").match(/^\d+$/gm)).toHaveLength(3500);
});

/** Runs a script in a copy of the scripts that has these files in place of the real ones. */
function runBroken(script, files) {
  const copy = scratch();
  for (const folder of ["scripts", "tests/tools", "tests/desktop"])
    cpSync(folder, join(copy, folder), { recursive: true, verbatimSymlinks: true });
  cpSync("package.json", join(copy, "package.json"));
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  mkdirSync(join(copy, "bin"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(copy, name), text, { mode: 0o755 });
  const env = { PATH: `${copy}/bin:${process.env.PATH}` };
  const { status, stderr } = spawnSync(process.execPath, [script], { cwd: copy, env, encoding: "utf8" });
  return { status, stderr, log: readFileSync(join(copy, ".cache/set-up.log"), "utf8") };
}

const NO_REGISTRY = "#!/bin/sh\nseq 50; echo 'npm error network ECONNREFUSED' >&2; exit 1";
const TIMEOUT = `throw new Error('dialog.qml: no ({ ready }) => ready. Last: [{"ready":false}]')`;
const desktopThat = (body) => ({
  "tests/tools/with-desktop.js": `export async function withDesktop(job) { ${body} }`,
});

test.each([
  [
    "Installing the dependencies",
    "scripts/ready.js",
    { "package-lock.json": "", "bin/npm": NO_REGISTRY },
    "npm error network ECONNREFUSED",
  ],
  ["Building", "scripts/ready.js", { "scripts/build.js": "null.x" }, "TypeError"],
  ["Checking this login", "scripts/start.js", {}, "ENOENT"],
  [
    "Starting the test desktop",
    "tests/tools/demo.js",
    desktopThat("throw new Error('No engine')"),
    "No engine",
  ],
  [
    "Loading the dialog",
    "tests/tools/demo.js",
    desktopThat(`await job({ shell() { ${TIMEOUT} } })`),
    undefined,
  ],
])("when '%s' fails, at most two lines name it and the log", (step, script, files, cause) => {
  const { status, stderr, log } = runBroken(script, files);
  const [first, ...rest] = stderr.trimEnd().split("\n");
  expect([status, first]).toEqual([1, expect.stringMatching(`^${step} failed\\. .* /\\S+/set-up\\.log$`)]);
  expect(rest.length).toBeLessThan(2);
  expect(stderr).not.toMatch(/[{}]|^\s*at /m);
  expect(log).toMatch(new RegExp(`== ${step}\\n.`));
  if (cause) expect(rest[0]).toContain(cause);
});
