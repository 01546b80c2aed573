// Preloaded, it makes certain what a busy machine does by chance. Each turn is taken once, when a file arms it.
const fs = require("node:fs");
const { join } = require("node:path");

/** What the file `$HOME/run/<name>` holds. It is used up. */
function armed(name) {
  const path = join(process.env.HOME, "run", name);
  if (!fs.existsSync(path)) return undefined;
  const value = fs.readFileSync(path, "utf8");
  fs.rmSync(path);
  return value;
}

// The reader gets no processor in the middle of reading a palette, until it is sent SIGCONT.
const { stat } = fs.promises;
fs.promises.stat = (path) => {
  if (path.endsWith("wal/colors.json") && armed("stop") !== undefined) process.kill(process.pid, "SIGSTOP");
  return stat(path);
};

// Another program makes a folder after the agent has looked for it, and before it watches the parent.
const { watch } = fs;
fs.watch = (path, ...rest) => {
  const folder = armed("mkdir");
  if (folder) fs.mkdirSync(folder);
  return watch(path, ...rest);
};

// The agent's long waits pass ten times as fast.
const { setTimeout: after } = globalThis;
if (process.env.HURRY) globalThis.setTimeout = (act, ms) => after(act, ms > 10_000 ? ms / 10 : ms);
