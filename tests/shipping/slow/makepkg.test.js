import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { MANIFEST } from "../../../scripts/manifest.js";
import { AGENT, Desktop } from "../../desktop/desktop.js";
import { startEngine } from "../../desktop/engine.js";
import { fetchNpm, repository, run } from "../../desktop/npm-installs.js";
import { REPO } from "../../desktop/stage.js";

const folder = mkdtempSync(join(tmpdir(), "polkit-makepkg-"));

afterAll(() => rmSync(folder, { recursive: true }));

test("makepkg in a clone builds a package that installs and runs", async () => {
  const clone = join(folder, "clone");
  await repository(clone);
  await fetchNpm(10, folder);
  symlinkSync("node_modules/npm/bin/npm-cli.js", join(folder, "npm"));
  // The desktop has no network, so the recipe's `npm ci` finds its cache filled.
  await run(clone, ["npm", "ci", "--ignore-scripts", "--cache", "packaging/arch/src/npm-cache"]);
  rmSync(join(clone, "node_modules"), { recursive: true });
  const registry = (await run(clone, ["npm", "config", "get", "registry"])).stdout.trim();
  await run(folder, ["chmod", "-R", "a+rX", "."]);

  const engine = await startEngine();
  process.env.DESKTOP_IMAGE = engine.derive("git", join(REPO, "tests/shipping/slow/Containerfile"));
  let desktop;
  try {
    desktop = await Desktop.boot({
      install: false,
      mounts: [{ source: folder, target: "/mnt/host", mode: "ro" }],
    });
    const env = `PATH=/mnt/host:$PATH npm_config_offline=true npm_config_registry=${registry}`;
    await desktop.user(`cp -r /mnt/host/clone ~ && cd ~/clone/packaging/arch && ${env} makepkg --nodeps`);
    expect(await desktop.user("git -C ~/clone status --short")).toBe("");
    await desktop.root(
      "mkdir /var/tmp/pacman && pacman --noconfirm -dd --dbpath /var/tmp/pacman -U /home/demo/clone/packaging/arch/*.pkg.tar*",
    );
    expect(await desktop.user(`/usr/bin/${AGENT} --version`)).toBe(`${AGENT} ${MANIFEST.version}`);
  } finally {
    await desktop?.stop();
    engine.stop();
  }
}, 900_000);
