import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { compositorBehind } from "../../../src/desktop/dialog/compositor.ts";

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "compositor-"));
  vi.stubEnv("XDG_RUNTIME_DIR", folder);
  vi.stubEnv("XDG_CURRENT_DESKTOP", "labwc");
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

/** A process of that name which holds the display's lock, as libwayland does. */
async function serve(display, name) {
  const program = join(folder, name);
  symlinkSync("/bin/cat", program);
  const child = spawn("flock", ["--no-fork", join(folder, `${display}.lock`), program]);
  onTestFinished(() => child.kill());
  child.stdin.write("up\n");
  await once(child.stdout, "data");
  return child;
}

test.each([
  ["sway", "sway"],
  ["Hyprland", "hyprland"],
  [".Hyprland-wrapped", "hyprland"],
  [".niri-wrapped", "niri"],
])("the process %s is the compositor %s, whatever the variables say", async (process, name) => {
  await serve("wayland-1", process);
  expect(await compositorBehind("wayland-1")).toBe(name);
  expect(await compositorBehind(join(folder, "wayland-1"))).toBe(name);
});

test("a nested compositor is told from the one that it runs in", async () => {
  await serve("wayland-1", "Hyprland");
  await serve("wayland-2", "sway");
  expect(await compositorBehind("wayland-2")).toBe("sway");
});

test("there is no name for a display that has gone, never was, or lies outside the runtime folder", async () => {
  const gone = await serve("wayland-1", "niri");
  gone.stdin.end();
  await once(gone, "exit");
  mkdirSync(join(folder, "elsewhere"));
  await serve("elsewhere/wayland-1", "labwc");
  for (const display of ["wayland-1", "wayland-9", "elsewhere/wayland-1", "a\0b"])
    expect(await compositorBehind(display)).toBeUndefined();
});
