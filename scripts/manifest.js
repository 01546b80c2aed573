// package.json is the one place that states the version and the licence. Every other file gets them from here.
import { readFileSync } from "node:fs";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

export const MANIFEST = JSON.parse(read("package.json"));

/** A file of the tree, with each `@WORD@` in it filled in. */
export function filled(path, words) {
  return read(path).replace(/@([A-Z][A-Z0-9_]+)@/g, (blank, word) => {
    if (words[word] === undefined) throw new Error(`${path}: nothing fills ${blank}.`);
    return words[word];
  });
}
