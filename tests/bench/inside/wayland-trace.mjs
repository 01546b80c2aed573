// Reads libwayland's own timestamps from a WAYLAND_DEBUG log, afterwards, so that watching costs the client nothing.
import { readFileSync } from "node:fs";
import { RUNTIME, sleep } from "./tools.mjs";

export const TRACE = `${RUNTIME}/wayland-trace`;
export const CONNECTION = /wl_display[#@]1\.get_registry/;
export const WINDOW = /wl_compositor[#@]\d+\.create_surface/;
export const FRAME = /wl_surface[#@]\d+\.attach\(wl_buffer/;
export const KEYBOARD = /wl_keyboard[#@]\d+\.enter\(/;
export const KEY_PRESS = /wl_keyboard[#@]\d+\.key\(.*, 1\)/;

/** libwayland keeps the wall clock's microseconds in 32 bits. */
const WRAP_MS = 2 ** 32 / 1000;

export const now = () => performance.timeOrigin + performance.now();

/** The milliseconds after `since` of each event that matches. */
export function times(pattern, since) {
  const lines = readFileSync(TRACE, "utf8").split("\n");
  return lines
    .filter((line) => pattern.test(line))
    .map((line) => (Number(/\[\s*([\d.]+)\]/.exec(line)[1]) - (since % WRAP_MS) + WRAP_MS) % WRAP_MS)
    .filter((elapsed) => elapsed < WRAP_MS / 2);
}

export async function firstFrame(since) {
  for (let tries = 0; tries < 20; tries++) {
    await sleep(700);
    const [first] = times(FRAME, since);
    if (first) return first;
  }
  throw new Error("no frame was drawn");
}
