// The libraries that the build has put into dist/.
import { readdirSync, readFileSync } from "node:fs";

/** Where the build lists each file that it has read from node_modules. */
export const BUNDLED_FILES = ".cache/bundled-files.json";

export const packageOf = (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0];

export function bundledLibraries(files = JSON.parse(readFileSync(BUNDLED_FILES, "utf8"))) {
  return [...new Set(files.map(packageOf))].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    // One library states it in npm's old form, as "MIT/X11".
    const spdx = (license.type ?? license).replace("MIT/X11", "MIT");
    return { name, version, spdx, text: file ? readFileSync(`${folder}/${file}`, "utf8") : spdx };
  });
}
