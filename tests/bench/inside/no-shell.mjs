// The bundled dialog from a standing start, beside Quickshell showing an empty window on the same renderer.
import { SOFTWARE, tracingPath } from "./prompt.mjs";
import { report, row, tableFor } from "./report.mjs";
import {
  configured,
  HERE,
  pkexec,
  rotated,
  sleep,
  start,
  startAgent,
  stop,
  withDescendants,
} from "./tools.mjs";
import { CONNECTION, firstFrame, now, times, WINDOW } from "./wayland-trace.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 10);

Object.assign(process.env, tracingPath(), SOFTWARE);
const STARTS = {
  "an empty window": () => start(["quickshell", "-p", `${HERE}/empty.qml`]),
  "ours, from pkexec's start": pkexec,
};
const [samples, starting, loading, drawing] = Array.from({ length: 4 }, () => tableFor(STARTS));

console.log("\nStarting with no shell (30 seconds)…");
const agent = await startAgent({ env: configured("keep_dialog_loaded = false\n") });
for (let round = 0; round <= ROUNDS; round++) {
  for (const [name, begin] of rotated(Object.entries(STARTS), round)) {
    const since = now();
    const child = begin();
    const elapsed = await firstFrame(since);
    // The first round fills the caches.
    if (round > 0) {
      const [[connected], [opened]] = [times(CONNECTION, since), times(WINDOW, since)];
      samples[name].push(elapsed);
      starting[name].push(connected);
      loading[name].push(opened - connected);
      drawing[name].push(elapsed - opened);
    }
    await stop(child);
    // The bundled dialog lingers for a second, and must not serve the next request.
    do await sleep(200);
    while (withDescendants([agent]).length > 1);
  }
}
await stop(agent);
const [empty, ours] = Object.values(samples);
row("First frame with no dialog loaded", "ms", ours, { "an empty window": empty });
report("Start → first frame with no dialog loaded", "ms", samples);
report("Of that, until Quickshell has connected to the compositor", "ms", starting);
report("Of that, loading the QML", "ms", loading);
report("Of that, opening the window and drawing", "ms", drawing);
