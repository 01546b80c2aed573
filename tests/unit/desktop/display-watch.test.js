// A socket that answers stands in for the compositor, and a script for systemctl. The logins test has the real ones.
import { once } from "node:events";
import { chmodSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { DisplayWatch } from "../../../src/desktop/login/display-watch.ts";
import { scratch } from "../scratch.js";

const CONSOLE = { id: "1", graphical: false };
const DESKTOP = { id: "1", graphical: true };
let folder, watch, server;

beforeEach(() => {
  folder = scratch({
    systemctl: '#!/bin/sh\n/bin/cat "${0%/*}/$2"\n',
    "show-environment": "",
    "list-jobs": "",
  });
  chmodSync(join(folder, "systemctl"), 0o755);
  const variables = { PATH: folder, XDG_RUNTIME_DIR: folder, WAYLAND_DISPLAY: "", DISPLAY: "" };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  watch = new DisplayWatch(() => {}, false);
});
afterEach(() => {
  watch.stop();
  server?.close();
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

const managerSays = (command, text) => writeFileSync(join(folder, command), `${text}\n`);
async function serve(accept) {
  server = createServer((socket) => accept(socket.on("error", () => {})));
  await once(server.listen(join(folder, "display")), "listening");
  managerSays("show-environment", "WAYLAND_DISPLAY=display");
}

test.each([
  ["on a console", CONSOLE, "", "", false],
  ["in a graphical session that has named none", DESKTOP, "", "", true],
  ["in one whose compositor has gone", DESKTOP, "WAYLAND_DISPLAY=gone", "", false],
  [
    "while the target starts",
    CONSOLE,
    "WAYLAND_DISPLAY=gone",
    "7 graphical-session.target start waiting",
    true,
  ],
  ["while it stops", CONSOLE, "", "7 graphical-session.target stop waiting", false],
])(
  "whether a display is expected %s, and never for long",
  async (_, session, environment, jobs, expected) => {
    managerSays("show-environment", environment);
    managerSays("list-jobs", jobs);
    await watch.look(session);
    expect([watch.expected, vi.getTimerCount()]).toEqual([expected, expected ? 1 : 0]);
    managerSays("list-jobs", "");
    vi.advanceTimersByTime(10_000);
    await watch.look(session);
    expect([watch.expected, vi.getTimerCount()]).toEqual([false, 0]);
  },
);

test("a client waits for the display that is expected, and no timer is left once it has come", async () => {
  await watch.look(CONSOLE);
  const environment = watch.environment();
  await watch.look(DESKTOP);
  await serve((socket) => socket.write("done"));
  await watch.look(DESKTOP);
  expect([(await environment).WAYLAND_DISPLAY, watch.name, vi.getTimerCount()]).toEqual([
    "display",
    "display",
    0,
  ]);
});

test("a socket that hangs up at once is no display", async () => {
  await serve((socket) => socket.destroy());
  await watch.look(CONSOLE);
  expect([watch.name, vi.getTimerCount()]).toEqual([undefined, 0]);
});
