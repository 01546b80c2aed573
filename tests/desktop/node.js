// Debian 13 has only Node 20, so the test desktop is given the Node that runs the tests, or one like it.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";

/** The test desktop has these libraries. Node's own builds need no others, but a distribution's build needs many. */
const C_RUNTIME = /^(linux-vdso|\/\S*\/ld-linux|lib(atomic|c|dl|gcc_s|m|pthread|rt|stdc\+\+)\.so)/;

function isSelfContained(program) {
  const libraries = execFileSync("ldd", [program], { encoding: "utf8" }).trim().split(/\n\s*/);
  return libraries.every((library) => C_RUNTIME.test(library));
}

/** The command that makes a conda environment in the folder, from conda-forge alone. */
export function condaCommand(prefix, wanted) {
  if (spawnSync("micromamba", ["--version"]).error)
    throw new Error(`Install micromamba: the tests fetch ${wanted} from conda-forge with it.`);
  return [
    "micromamba",
    "create",
    "--yes",
    "--prefix",
    prefix,
    "--override-channels",
    "--channel",
    "conda-forge",
    wanted,
  ];
}

/** Fills the folder with `bin/node`, and with `lib/` if that needs one. `step` runs a long command. */
export function provideNode(folder, step) {
  if (isSelfContained(process.execPath)) return cpSync(process.execPath, join(folder, "bin/node"));
  const [major] = process.versions.node.split(".");
  step(`Fetching Node ${major} for the test desktop`, condaCommand(folder, `nodejs=${major}`));
}
