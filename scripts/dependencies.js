// Installs the dependencies. It needs only Node.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { failStep } from "./failed-step.js";

/** Marks the node_modules of a source archive, which holds only what the build loads. `npm ci` replaces it all. */
export const VENDORED = "node_modules/.vendored";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Runs a program and returns its output. If it fails, so does this process. */
export function runStep(step, program, args) {
  const { status, error, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 1e8 });
  if (status !== 0) failStep(step, error ? error.message : stdout + stderr);
  return stdout + stderr;
}

export function installDependencies() {
  if (changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json")) return;
  console.log("Installing the dependencies (about a minute)…");
  // Only posix-socket's install script is wanted. npm 12 would read that from `allowScripts`, but npm 11 would run the others too.
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  runStep("Installing the dependencies", "npm", ["ci", ...flags]);
  if (spawnSync("npm", ["rebuild", "posix-socket"], { stdio: "ignore" }).status !== 0)
    console.log(
      "The optional addon did not compile, and the agent does without. `npm rebuild posix-socket` says why.",
    );
}

export function installBuildDependencies() {
  if (!existsSync(VENDORED)) installDependencies();
}
