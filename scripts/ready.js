// Installs the dependencies if they are missing or out of date, and builds. With --build-only, a source archive needs no network.
import { join } from "node:path";
import { installBuildDependencies, installDependencies, runStep } from "./dependencies.js";

if (process.argv.includes("--build-only")) installBuildDependencies();
else installDependencies();
const build = join(import.meta.dirname, "build.js");
process.stderr.write(runStep("Building", process.execPath, [build]));
