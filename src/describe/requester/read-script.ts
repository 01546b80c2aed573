// The process that reads a request's shell code. It takes a `Launch` as JSON on its input, and prints its `Risks` as JSON.
import { readFileSync } from "node:fs";
import type { Launch } from "../summary/launch.ts";
import { readShell } from "../summary/shell-code.ts";
import { risksOf } from "../summary/warnings.ts";

const launch = JSON.parse(readFileSync(0, "utf8")) as Launch;
process.stdout.write(JSON.stringify(risksOf(launch, readShell)));
