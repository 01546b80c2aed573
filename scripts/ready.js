// Installs the dependencies if they are missing or out of date, and builds. It needs only Node.
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  console.log("Installing the dependencies (about a minute)…");
  execFileSync("npm", ["ci", "--include=dev"], { stdio: "inherit" });
} else {
  await import("./build.js");
}
