import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bundledLibraries } from "../../../scripts/bundled.js";
import { recipes } from "../../../scripts/release/recipes.js";

const read = (path) => readFileSync(path, "utf8");
const manifest = JSON.parse(read("package.json"));
const locked = Object.entries(JSON.parse(read("package-lock.json")).packages).filter(
  ([path, { link }]) => path.startsWith("node_modules/") && !link,
);

test("each dependency's install script is allowed or denied by name, and only the addon's is allowed", () => {
  const scripted = locked.filter(([, { hasInstallScript }]) => hasInstallScript);
  const names = scripted.map(([path]) => path.split("node_modules/").pop());
  expect(manifest.allowScripts).toEqual(
    Object.fromEntries(names.map((name) => [name, name === "posix-socket"])),
  );
});

test("no dependency is installed with the package", () => {
  expect({ ...manifest.dependencies, ...manifest.optionalDependencies }).toEqual({});
  for (const name of Object.keys(manifest.peerDependencies))
    expect(manifest.peerDependenciesMeta[name]).toEqual({ optional: true });
});

test("the lock names no registry, and has the hash that the Nix build checks each download by", () => {
  expect(locked.filter(([, { resolved, integrity }]) => resolved || !integrity)).toEqual([]);
});

test("the licence field covers each bundled library, and the PKGBUILD has the same", () => {
  const used = new Set(["MIT", ...bundledLibraries().map(({ spdx }) => spdx)]);
  expect(new Set(manifest.license.split(" AND "))).toEqual(used);
  expect(read("packaging/arch/PKGBUILD")).toContain(`license=('${manifest.license}')`);
});

test("the archive's esbuild is the version of the clone's, so that both build the same", () => {
  const versionOf = (name) => locked.find(([path]) => path === `node_modules/${name}`)[1].version;
  expect(versionOf("esbuild-wasm")).toBe(versionOf("esbuild"));
});

describe("each recipe", () => {
  const archive = Buffer.from("abc");
  const SHA256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
  const { name, version } = manifest;

  test("has the package's version, and names the archive's checksum and no URL", () => {
    const { Manifest, ...made } = recipes(archive);
    expect(Object.keys(made)).toEqual(["PKGBUILD", `${name}.spec`, `${name}-${version}.ebuild`]);
    for (const text of Object.values(made)) {
      expect(text).toContain(SHA256);
      expect(text).not.toMatch(/:\/\/|SKIP|npm ci/);
    }
    expect(made.PKGBUILD).toContain(`pkgver=${version}\n`);
    expect(/^Version: +(.*)/m.exec(made[`${name}.spec`])[1]).toBe(version);
    expect(Manifest).toMatch(
      new RegExp(`^DIST ${name}-${version}.tar.gz 3 BLAKE2B ba80a53f\\w+ SHA512 ddaf35a1\\w+\n$`),
    );
  });

  test("in the tree leaves the version to package.json", () => {
    const files = ["packaging", "nix"].flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
    );
    const isRecipe = (path) =>
      /(\.in|\.nix|PKGBUILD|control|Makefile)$/.test(path) && path.split("/").length < 4;
    expect(files.filter(isRecipe).length).toBeGreaterThan(5);
    expect(files.filter((path) => isRecipe(path) && read(path).includes(version))).toEqual([]);
  });
});
