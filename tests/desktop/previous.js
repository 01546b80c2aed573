// The version whose frontends, settings and installs must keep working, taken from git history.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { REPO } from "./stage.js";

const COMMIT = "78d7961bbfebf5327c0ac9da375e0f5bcce3022c";
/** Where it lies in the test desktop. */
export const PREVIOUS = "/opt/previous";

function git(...args) {
  if (spawnSync("git", ["cat-file", "-e", COMMIT], { cwd: REPO }).status !== 0) {
    throw new Error(
      `The upgrade tests need commit ${COMMIT.slice(0, 7)}, which this copy lacks. Run "git fetch --unshallow", or use a full clone.`,
    );
  }
  return execFileSync("git", args, { cwd: REPO, maxBuffer: 1e8 });
}

export const previousFile = (path) => git("show", `${COMMIT}:${path}`).toString();

/** Builds it with today's node_modules, and points its own test shells at its own QML. */
export function buildPrevious() {
  const archive = git("archive", COMMIT);
  const folder = mkdtempSync(join(tmpdir(), "polkit-previous-"));
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  symlinkSync(join(REPO, "node_modules"), join(folder, "node_modules"));
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder });
  rmSync(join(folder, "node_modules"));
  for (const name of ["dialog", "indicator"]) {
    const path = join(folder, `tests/desktop/rootfs/opt/test/shells/${name}.qml`);
    writeFileSync(path, readFileSync(path, "utf8").replace("/opt/agent", PREVIOUS));
  }
  execFileSync("chmod", ["-R", "a+rX", folder]);
  return {
    mount: { source: folder, target: PREVIOUS, mode: "ro" },
    remove: () => rmSync(folder, { recursive: true }),
  };
}
