// The bundled dialog from a standing start, beside Quickshell showing an empty window.
import { mkdirSync, writeFileSync } from "node:fs";
import { HERE, pkexec, report, rotated, RUNTIME, sleep, start, startAgent, stop } from "./tools.mjs";
import { firstFrame, now, TRACE } from "./wayland-trace.mjs";

// The agent withholds WAYLAND_DEBUG from its dialog, so every run goes through this wrapper.
mkdirSync(`${RUNTIME}/bin`, { recursive: true });
const wrapper = `#!/bin/sh\nWAYLAND_DEBUG=client exec /usr/bin/quickshell "$@" 2>${TRACE}\n`;
writeFileSync(`${RUNTIME}/bin/quickshell`, wrapper, { mode: 0o755 });
process.env.PATH = `${RUNTIME}/bin:${process.env.PATH}`;

const empty = (env) => () =>
  start(["quickshell", "-p", `${HERE}/empty.qml`], { env: { ...process.env, ...env } });
const STARTS = {
  "an empty window": empty(),
  "ours, from pkexec's start": pkexec,
  "an empty window, software renderer": empty({ QT_QUICK_BACKEND: "software" }),
};
const samples = Object.fromEntries(Object.keys(STARTS).map((name) => [name, []]));

const agent = await startAgent();
for (let round = 0; round <= 15; round++) {
  for (const [name, begin] of rotated(Object.entries(STARTS), round)) {
    const since = now();
    const child = begin();
    const elapsed = await firstFrame(since);
    // The first round fills the caches.
    if (round > 0) samples[name].push(elapsed);
    await stop(child);
    await sleep(begin === pkexec ? 1500 : 200);
  }
}
await stop(agent);
report("Start → first frame with no shell running", "ms", samples);
