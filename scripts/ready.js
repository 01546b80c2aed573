// Installs the dependencies if they are missing or out of date, and builds. It needs only Node.
import { execFileSync, spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  console.log("Installing the dependencies (about a minute)…");
  // Only posix-socket's install script is wanted. npm 12 would read that from `allowScripts`, but npm 10 would not.
  execFileSync("npm", ["ci", "--include=dev", "--ignore-scripts"], { stdio: "inherit" });
  if (spawnSync("npm", ["rebuild", "posix-socket"], { stdio: "ignore" }).status !== 0)
    console.log(
      "The optional addon did not compile, and the agent does without. `npm rebuild posix-socket` says why.",
    );
}
await import("./build.js");
