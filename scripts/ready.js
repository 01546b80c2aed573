// Installs the dependencies if they are missing or out of date, and builds. With --build-only, a source archive needs no network.
import { fileURLToPath } from "node:url";
import { installBuildDependencies, installDependencies, runStep } from "./dependencies.js";

if (process.argv.includes("--build-only")) installBuildDependencies();
else installDependencies();
const build = fileURLToPath(new URL("build.js", import.meta.url));
process.stderr.write(runStep("Building", process.execPath, [build]));
