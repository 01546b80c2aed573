import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ARCHIVE, TOP } from "../../../scripts/release/archive.js";
import { run } from "../../desktop/npm-installs.js";
import { makeRelease } from "../../desktop/release.js";

test("npm test in the archive fetches the rest, and needs neither git nor micromamba", async () => {
  const { folder, remove } = await makeRelease();
  onTestFinished(remove);
  await run(folder, ["tar", "-xzf", ARCHIVE]);
  const bin = join(folder, "bin");
  mkdirSync(bin);
  for (const name of ["git", "micromamba"])
    writeFileSync(join(bin, name), "#!/bin/sh\nexit 127\n", { mode: 0o755 });
  const some = ["tests/unit", "tests/e2e/commands/preview.test.js"];
  const env = { PATH: `${bin}:${process.env.PATH}`, NO_COLOR: "1" };
  const { stdout } = await run(join(folder, TOP), ["npm", "test", "--", ...some], env);
  expect(stdout).toMatch(/Installing the dependencies[^]*Tests +\d{3,} passed/);
}, 1_800_000);
