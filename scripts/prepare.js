// npm's `prepare` step: builds, after mending two things that npm gets wrong in a global install from git.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const {
  npm_config_global_prefix: prefix = "",
  npm_package_name: name,
  _PACOTE_NO_PREPARE_: nested,
} = process.env;

// It does not install the clone's dependencies.
if (!existsSync("node_modules/esbuild")) {
  const flags = ["--include=dev", "--global=false", "--prefix=.", "--ignore-scripts"];
  execFileSync("npm", ["ci", ...flags], { stdio: ["ignore", 2, 2] });
}

// It leaves a link to its temporary clone where the package is about to be unpacked, and then deletes the clone.
const target = join(prefix, "lib", "node_modules", name);
const inTemporaryClone = /\/_cacache\/tmp\/git-clone[^/]*$/.test(process.cwd());
if (inTemporaryClone && !nested && existsSync(target) && realpathSync(target) === process.cwd()) {
  unlinkSync(target);
  mkdirSync(target);
}

await import("./build.js");
