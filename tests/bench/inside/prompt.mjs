// Starts dialogs with their Wayland messages traced, and answers a real pkexec by typing into one.
import { clearInterval, setInterval } from "node:timers";
import { mkdirSync, openSync, writeFileSync } from "node:fs";
import {
  atRest,
  commandOf,
  ended,
  PATIENCE_MS,
  pkexec,
  RUNTIME,
  sleep,
  start,
  startAgent,
  withDescendants,
} from "./tools.mjs";
import { firstFrame, KEY_PRESS, KEYBOARD, now, times, TRACE, WINDOW } from "./wayland-trace.mjs";

/** The desktop has no GPU. Through emulated OpenGL, each Qt window would spend 300 ms compiling shaders. */
export const SOFTWARE = { QT_QUICK_BACKEND: "software" };

export const startTraced = (command) =>
  start(command, {
    stdio: ["ignore", "ignore", openSync(TRACE, "w")],
    env: { ...process.env, ...SOFTWARE, WAYLAND_DEBUG: "client" },
  });

/** An environment in which every Quickshell is traced: the agent withholds WAYLAND_DEBUG from its dialog. */
export function tracingPath() {
  mkdirSync(`${RUNTIME}/bin`, { recursive: true });
  const wrapper = `#!/bin/sh
[ "$1" = --version ] || exec 2>${TRACE}
WAYLAND_DEBUG=client exec /usr/bin/quickshell "$@"
`;
  writeFileSync(`${RUNTIME}/bin/quickshell`, wrapper, { mode: 0o755 });
  return { PATH: `${RUNTIME}/bin:${process.env.PATH}` };
}

/** The agent as it is with nothing edited, once the dialog that it keeps has loaded. */
export async function startDefault(env) {
  const agent = await startAgent({ env });
  const hasDialog = () => withDescendants([agent]).some(({ pid }) => commandOf(pid).includes("shell.qml"));
  for (const since = now(); !hasDialog(); await sleep(100))
    if (now() - since > PATIENCE_MS) throw new Error("the agent started no dialog");
  return atRest(agent);
}

/** Resolves once the dialog is up. `answer` types into it, and resolves with the ms from Enter to the caller's exit. */
export async function ask() {
  const since = now();
  const exit = ended(pkexec()).then((code) => ({ code, elapsed: now() - since }));
  const frame = await firstFrame(since);
  while (times(KEYBOARD, since).length === 0) {
    if (now() - since > 10_000) throw new Error("the dialog never had the keyboard");
    await sleep(100);
  }
  async function answer(password) {
    start(["wtype", "-", "-s", "200", "-k", "Return"], { stdio: "pipe" }).stdin.end(password);
    // A dialog drops an Enter that comes before its prompt, which on a busy machine may be late.
    const again = setInterval(() => {
      console.log("  Enter had to be pressed again: is the machine busy?");
      start(["wtype", "-k", "Return"]);
    }, 5000);
    const { code, elapsed } = await exit;
    clearInterval(again);
    if (code !== 0) throw new Error(`pkexec exited with ${code}`);
    const enter = elapsed - times(KEY_PRESS, since).at(-1);
    // A request that comes sooner takes the last one's place, and guards its Enter.
    await sleep(400);
    return enter;
  }
  return {
    frame,
    drawing: frame - times(WINDOW, since)[0],
    keyboard: times(KEYBOARD, since)[0] - frame,
    answer,
  };
}
