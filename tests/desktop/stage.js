import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { failStepWith } from "../../scripts/failed-step.js";
import { startEngine } from "./engine.js";

export const REPO = join(import.meta.dirname, "../..");

/** Starts the engine, and copies the built package to where any user of a container can read it. */
export async function prepare(target) {
  const engine = await startEngine(target);
  const stage = mkdtempSync(join(tmpdir(), "polkit-stage-"));
  const { files } = JSON.parse(readFileSync(join(REPO, "package.json"), "utf8"));
  for (const name of [
    ...files,
    "package.json",
    "LICENSE",
    "README.md",
    "node_modules/posix-socket/lib",
    "node_modules/posix-socket/package.json",
    "node_modules/posix-socket/build/Release/addon.node",
  ]) {
    if (existsSync(join(REPO, name)))
      cpSync(join(REPO, name), join(stage, "agent", name), { recursive: true, verbatimSymlinks: true });
  }
  cpSync(join(REPO, "tests/desktop/rootfs"), join(stage, "rootfs"), { recursive: true });
  execFileSync("chmod", ["-R", "a+rX,go-w", stage]);
  Object.assign(process.env, { DESKTOP_IMAGE: engine.image, DESKTOP_STAGE: stage });
  return () => {
    engine.stop();
    rmSync(stage, { recursive: true, force: true });
  };
}

/** vitest's global set-up. */
export default () => prepare().catch((error) => failStepWith("Setting up the test desktop", error));
