// Usage: node step.js LOG TITLE COMMAND...
// Runs a long step of the set-up with its output in a log, and says how far it is.
// It is a program of its own, so that the set-up can wait for it synchronously.
import { spawn } from "node:child_process";
import { mkdirSync, openSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { createInterface } from "node:readline";
import { failureText, likelyCause } from "../../scripts/failed-step.js";
import { advance, describe } from "./progress.js";

const [log, title, program, ...args] = process.argv.slice(2);
const { isTTY } = process.stderr;
// A terminal rewrites one line. Anywhere else each report is a line more.
const REPORT_MS = isTTY ? 500 : 30_000;
const LAST_LINES = 8;

const say = (text, end = isTTY ? "" : "\n") =>
  process.stderr.write(`${isTTY ? "\r\x1b[K" : ""}${text}${end}`);

mkdirSync(dirname(log), { recursive: true });
const file = openSync(log, "a");
const last = [];
let progress = {};
let reportedAt = performance.now();

function take(line) {
  writeSync(file, `${line}\n`);
  last.push(line);
  if (last.length > LAST_LINES) last.shift();
  progress = advance(progress, line);
  if (performance.now() - reportedAt < REPORT_MS) return;
  reportedAt = performance.now();
  say(`${title}… ${describe(progress)}`);
}

say(`${title}…`);
writeSync(file, `\n== ${title}\n`);
const child = spawn(program, args, {
  stdio: ["ignore", "pipe", "pipe"],
  env: { ...process.env, LC_ALL: "C" },
});
for (const input of [child.stdout, child.stderr]) createInterface({ input }).on("line", take);
child.on("error", (error) => take(error.message));
child.on("close", (code) => {
  if (code !== 0) say(failureText(title, log, likelyCause(last.join("\n"))), "\n");
  else if (isTTY) say(`${title}: done`, "\n");
  process.exitCode = code === 0 ? 0 : 1;
});
