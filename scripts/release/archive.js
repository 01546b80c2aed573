// The source archive: the files that git tracks, and of node_modules only what the build loads.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { BUNDLED_FILES, packageOf } from "../bundled.js";
import { VENDORED } from "../dependencies.js";
import { MANIFEST } from "../manifest.js";

export const TOP = `${MANIFEST.name}-${MANIFEST.version}`;
export const ARCHIVE = `${TOP}.tar.gz`;

const WASM = "node_modules/esbuild-wasm";
const WASM_FILES = [
  "package.json",
  "LICENSE.md",
  "bin/esbuild",
  "lib/main.js",
  "esbuild.wasm",
  "wasm_exec.js",
  "wasm_exec_node.js",
];

function trackedFiles() {
  if (!existsSync(".git"))
    throw new Error("A release is made in a git clone: git says which files are source.");
  const names = execFileSync("git", ["ls-files", "-z"], { encoding: "utf8" }).split("\0");
  return names.filter((name) => name && lstatSync(name, { throwIfNoEntry: false }));
}

/** The libraries that the build's own scripts import, found as Node finds them. */
async function toolFiles() {
  const { metafile } = await build({
    entryPoints: ["scripts/build.js"],
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "esm",
    conditions: [],
    mainFields: ["main"],
    external: ["esbuild"],
  });
  return Object.keys(metafile.inputs).filter(packageOf);
}

/** The file, its library's licence, and each package.json above it, which says how it is found and read. */
function withCompanions(path) {
  const top = packageOf(path);
  const folders = (folder) => (folder === top ? [top] : [folder, ...folders(dirname(folder))]);
  const manifests = folders(dirname(path)).map((folder) => `${folder}/package.json`);
  const licences = readdirSync(top).filter((name) => /^(licen[cs]e|notice)/i.test(name));
  return [path, ...manifests.filter((name) => existsSync(name)), ...licences.map((name) => `${top}/${name}`)];
}

async function layOut(top) {
  const loaded = [...JSON.parse(readFileSync(BUNDLED_FILES, "utf8")), ...(await toolFiles())];
  for (const name of new Set([...trackedFiles(), ...loaded.flatMap(withCompanions)]))
    cpSync(name, join(top, name), { recursive: true, verbatimSymlinks: true });
  // esbuild-wasm has esbuild's interface and runs on any architecture, so it takes esbuild's place.
  for (const name of WASM_FILES) cpSync(`${WASM}/${name}`, join(top, "node_modules/esbuild", name));
  writeFileSync(join(top, VENDORED), "");
}

/** The archive records no local owner, mode or time, so two runs give the same bytes. */
export async function sourceArchive(date) {
  const folder = mkdtempSync(join(tmpdir(), "polkit-release-"));
  try {
    await layOut(join(folder, TOP));
    const reproducible = ["--format=gnu", "--sort=name", `--mtime=${date}T00:00:00Z`, "--mode=a=rX,u+w,a-st"];
    const owner = ["--owner=0", "--group=0", "--numeric-owner"];
    const options = { maxBuffer: 1e9, env: { PATH: process.env.PATH, LC_ALL: "C" } };
    const tar = execFileSync("tar", ["-c", ...reproducible, ...owner, "-C", folder, TOP], options);
    return execFileSync("gzip", ["-9n"], { ...options, input: tar });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
