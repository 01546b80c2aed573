// Installs the dependencies. It needs only Node.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

/** Marks the node_modules of a source archive, which holds what the build loads and no more. `npm ci` replaces it all. */
export const VENDORED = "node_modules/.vendored";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

export function installDependencies() {
  if (changed("node_modules/.package-lock.json") >= changed("package-lock.json")) return;
  console.log("Installing the dependencies (about a minute)…");
  // Only posix-socket's install script is wanted. npm 12 would read that from `allowScripts`, but npm 10 would not.
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  execFileSync("npm", ["ci", ...flags], { stdio: "inherit" });
  if (spawnSync("npm", ["rebuild", "posix-socket"], { stdio: "ignore" }).status !== 0)
    console.log(
      "The optional addon did not compile, and the agent does without. `npm rebuild posix-socket` says why.",
    );
}

export function installBuildDependencies() {
  if (!existsSync(VENDORED)) installDependencies();
}
