import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { MANIFEST } from "../../../scripts/manifest.js";
import { ARCHIVE, TOP } from "../../../scripts/release/archive.js";
import { AGENT } from "../../desktop/desktop.js";
import { startEngine } from "../../desktop/engine.js";
import { fetchNpm, repository, run } from "../../desktop/npm-installs.js";
import { RELEASE, releaseMount } from "../../desktop/packages.js";
import { makeRelease } from "../../desktop/release.js";
import { REPO } from "../../desktop/stage.js";
import { desktop, useDesktop } from "../../e2e/setup.js";

const HALF_AN_HOUR = 1_800_000;
let release, engine;

afterAll(() => {
  engine?.stop();
  release?.remove();
});
useDesktop(async () => {
  release = await makeRelease();
  await fetchNpm(11, release.folder);
  symlinkSync("node_modules/npm/bin/npm-cli.js", join(release.folder, "npm"));
  await run(release.folder, ["chmod", "-R", "a+rX", "."]);
  engine = await startEngine();
  process.env.DESKTOP_IMAGE = engine.derive("builder", join(REPO, "tests/shipping/slow/Containerfile"));
  return { install: false, mounts: [releaseMount(release.folder)] };
});

test(
  "on an emulated aarch64, with no network and no npm cache, the archive builds the same bytes",
  async () => {
    const node = '#!/bin/sh\nexec qemu-aarch64 -L /opt/aarch64 /opt/aarch64/usr/bin/node "$@"';
    await desktop.write("/opt/emulated/node", node, "755");
    const emulated = (command) => desktop.user(`PATH=/opt/emulated:${RELEASE}:$PATH; cd; ${command}`);
    expect(await emulated("node -p process.arch")).toBe("arm64");
    await emulated(`test ! -e .npm && tar -xzf ${RELEASE}/${ARCHIVE} && cd ${TOP} && npm run build`);
    expect(await desktop.user(`diff -r ~/${TOP}/dist /opt/agent/dist`)).toBe("");
    expect(await emulated(`${TOP}/dist/${AGENT}.cjs --version`)).toBe(`${AGENT} ${MANIFEST.version}`);
  },
  HALF_AN_HOUR,
);

test(
  "makepkg in a clone builds a package that installs and runs",
  async () => {
    const clone = join(release.folder, "clone");
    await repository(clone);
    // The desktop has no network, so the recipe's `npm ci` finds its cache filled.
    await run(clone, ["npm", "ci", "--ignore-scripts", "--cache", "packaging/arch/src/npm-cache"]);
    rmSync(join(clone, "node_modules"), { recursive: true });
    await run(clone, ["chmod", "-R", "a+rX", "."]);
    const registry = (await run(clone, ["npm", "config", "get", "registry"])).stdout.trim();

    const env = `PATH=${RELEASE}:$PATH npm_config_offline=true npm_config_registry=${registry}`;
    await desktop.user(`cp -r ${RELEASE}/clone ~ && cd ~/clone/packaging/arch && ${env} makepkg --nodeps`);
    expect(await desktop.user("git -C ~/clone status --short")).toBe("");
    const pacman = "pacman --noconfirm --nodeps --nodeps --dbpath /var/tmp/pacman";
    await desktop.root(`mkdir /var/tmp/pacman && ${pacman} -U /home/demo/clone/packaging/arch/*.pkg.tar*`);
    expect(await desktop.user(`/usr/bin/${AGENT} --version`)).toBe(`${AGENT} ${MANIFEST.version}`);
  },
  HALF_AN_HOUR,
);
