import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { REPLACEMENTS, trimDbusNext } from "../../../scripts/trim-dbus-next.js";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function bundleWith(replacements) {
  return build({
    stdin: { contents: `require("dbus-next")`, resolveDir: "." },
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    logLevel: "silent",
    plugins: [trimDbusNext(replacements)],
  });
}

test("each replacement matches, and keeps the real module out of the bundle", async () => {
  const inputs = Object.keys((await bundleWith(REPLACEMENTS)).metafile.inputs);
  expect(inputs).toContain("node_modules/dbus-next/lib/bus.js");
  expect(inputs.filter((path) => /node_modules.*(xml2js|jsbi|\/service\/|\/client\/)/.test(path))).toEqual(
    [],
  );
});

test("the build fails, and names the module, if a replacement no longer matches", async () => {
  const { "./service/object": replacement, ...others } = REPLACEMENTS;
  await expect(bundleWith({ ...others, "./service/renamed": replacement })).rejects.toThrow(
    'dbus-next no longer requires "./service/renamed"',
  );
});

test("dbus-next is pinned to the exact version that is installed", () => {
  expect(readJson("package.json").devDependencies["dbus-next"]).toBe(
    readJson("node_modules/dbus-next/package.json").version,
  );
});
