import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ARCHIVE } from "../../../scripts/release/archive.js";
import { needProgram } from "../../desktop/engine.js";
import { condaCreate, fetchNpm, run } from "../../desktop/npm-installs.js";
import { makeRelease } from "../../desktop/release.js";
import { REPO } from "../../desktop/stage.js";

const HALF_AN_HOUR = 1_800_000;
let release;

beforeAll(async () => (release = await makeRelease()));
afterAll(() => release?.remove());

/** Unpacks the archive, and returns where, with a PATH on which these scripts come first. */
async function unpack(name, scripts) {
  const [tree, bin] = [join(release.folder, name), join(release.folder, `${name}-bin`)];
  for (const folder of [tree, bin]) mkdirSync(folder);
  await run(tree, ["tar", "-xzf", `../${ARCHIVE}`, "--strip-components=1"]);
  for (const [program, text] of Object.entries(scripts))
    writeFileSync(join(bin, program), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  return { tree, PATH: `${bin}:${process.env.PATH}` };
}

test(
  "on an emulated aarch64, with no network and no npm cache, it builds the same bytes",
  async () => {
    needProgram("qemu-aarch64", "qemu-user");
    const arm = join(release.folder, "arm");
    await condaCreate(arm, ["--platform", "linux-aarch64", "nodejs=20", "sysroot_linux-aarch64"]);
    await fetchNpm(10, join(release.folder, "npm"));
    const { tree, PATH } = await unpack("aarch64", {
      node: `exec qemu-aarch64 -L ${arm}/aarch64-conda-linux-gnu/sysroot ${arm}/bin/node "$@"`,
    });
    const env = { PATH, npm_config_cache: join(release.folder, "empty-cache") };
    expect((await run(tree, ["node", "-p", "process.arch"], env)).stdout).toBe("arm64\n");
    const npm = ["node", "../npm/node_modules/npm/bin/npm-cli.js"];
    await run(tree, ["unshare", "--map-root-user", "--net", ...npm, "run", "build"], env);
    expect(await run(tree, ["diff", "-r", "dist", join(REPO, "dist")])).toMatchObject({ stdout: "" });
  },
  HALF_AN_HOUR,
);

test(
  "npm test in it fetches the rest, and needs neither git nor micromamba",
  async () => {
    const { tree, PATH } = await unpack("tested", { git: "exit 127", micromamba: "exit 127" });
    const some = ["tests/unit", "tests/e2e/commands/preview.test.js"];
    const { stdout } = await run(tree, ["npm", "test", "--", ...some], { PATH, NO_COLOR: "1" });
    expect(stdout).toMatch(/Installing the dependencies[^]*Tests +\d{3,} passed/);
  },
  HALF_AN_HOUR,
);
