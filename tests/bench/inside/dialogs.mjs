// Each agent in turn holds the session, and a real pkexec is answered by typing into its dialog.
import { execFileSync } from "node:child_process";
import { openSync, readFileSync } from "node:fs";
import { ended, HERE, megabytes, pkexec, report, rotated, sleep, start, startAgent, stop } from "./tools.mjs";
import { firstFrame, KEY_PRESS, now, times, TRACE } from "./wayland-trace.mjs";

// The desktop has no GPU. Through emulated OpenGL, each Qt window would spend 300 ms compiling shaders.
process.env.QT_QUICK_BACKEND = "software";

const ROUNDS = Number(process.env.ROUNDS ?? 8);
const REQUESTS = 5;
const password = readFileSync(0);
const program = (name, pattern) => execFileSync("dpkg", ["-L", name], { encoding: "utf8" }).match(pattern)[0];

const DIALOGS = {
  "Quickshell's built-in": ["quickshell", "-p", `${HERE}/built-in.qml`],
  ours: ["quickshell", "-p", "/opt/agent/quickshell/shell.qml"],
  "mate-polkit": [program("mate-polkit", /^\/usr\/lib.*agent-1$/m)],
  hyprpolkitagent: [program("hyprpolkitagent", /^\/usr\/lib.*\/hyprpolkitagent$/m)],
};
const table = () => Object.fromEntries(Object.keys(DIALOGS).map((name) => [name, []]));
const [first, later, enter, resident] = [table(), table(), table(), table()];

async function ask(name, frames) {
  const since = now();
  const caller = pkexec();
  const exit = ended(caller).then((code) => ({ code, elapsed: now() - since }));
  frames[name].push(await firstFrame(since));
  start(["wtype", "-", "-s", "200", "-k", "Return"], { stdio: "pipe" }).stdin.end(password);
  const { code, elapsed } = await exit;
  if (code !== 0) throw new Error(`pkexec exited with ${code} under ${name}`);
  enter[name].push(elapsed - times(KEY_PRESS, since).at(-1));
  await sleep(400);
}

console.log("\nTiming the four dialogs (a few minutes)…");
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, command] of rotated(Object.entries(DIALOGS), round)) {
    const agents = name === "ours" ? [await startAgent()] : [];
    const dialog = start(command, {
      stdio: ["ignore", "ignore", openSync(TRACE, "w")],
      env: { ...process.env, WAYLAND_DEBUG: "client" },
    });
    await sleep(1500);
    resident[name].push([dialog, ...agents].reduce((sum, child) => sum + megabytes(child, "VmRSS"), 0));
    await ask(name, first);
    for (let count = 0; count < REQUESTS; count++) await ask(name, later);
    await stop(dialog, ...agents);
  }
}
report("Caller starts → first frame", "ms", later);
report("The same, first request after the agent starts", "ms", first);
report("Enter → caller exits", "ms", enter);
report("Resident memory before any request, Quickshell included", "MB", resident);
