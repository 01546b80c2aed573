import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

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

test("the spec file has the package's version", () => {
  expect(/^Version: +(.*)/m.exec(read(`packaging/rpm/${manifest.name}.spec`))[1]).toBe(manifest.version);
});
