// Installs the dependencies if they are missing or out of date, and builds. With --build-only, a source archive needs no network.
import { installBuildDependencies, installDependencies } from "./dependencies.js";

if (process.argv.includes("--build-only")) installBuildDependencies();
else installDependencies();
await import("./build.js");
