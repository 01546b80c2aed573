// The releases whose frontends, settings and installs must keep working, taken from git history.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { REPO } from "./stage.js";

const SHELLS = "tests/desktop/rootfs/opt/test/shells";

class Release {
  constructor(name) {
    this.name = name;
    // Where it lies in the test desktop.
    this.root = `/opt/release-${name}`;
    this.command = `${this.root}/dist/quickshell-polkit-agent.cjs`;
    this.shells = `${this.root}/${SHELLS}`;
  }

  #git(...args) {
    if (spawnSync("git", ["cat-file", "-e", this.name], { cwd: REPO }).status !== 0) {
      throw new Error(
        `The upgrade tests need commit ${this.name}, which this copy lacks. Run "git fetch --unshallow", or use a full clone.`,
      );
    }
    return execFileSync("git", args, { cwd: REPO, maxBuffer: 1e8 });
  }

  file(path) {
    return this.#git("show", `${this.name}:${path}`).toString();
  }

  files(folder) {
    return this.#git("ls-tree", "--name-only", this.name, `${folder}/`).toString().trim().split("\n");
  }

  /** Builds it with today's node_modules, and points its own test shells at its own QML. */
  build() {
    const archive = this.#git("archive", this.name);
    const folder = mkdtempSync(join(tmpdir(), "polkit-previous-"));
    execFileSync("tar", ["-x", "-C", folder], { input: archive });
    symlinkSync(join(REPO, "node_modules"), join(folder, "node_modules"));
    execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder });
    rmSync(join(folder, "node_modules"));
    for (const name of ["dialog", "indicator"]) {
      const path = join(folder, SHELLS, `${name}.qml`);
      writeFileSync(path, readFileSync(path, "utf8").replace("/opt/agent", this.root));
    }
    execFileSync("chmod", ["-R", "a+rX", folder]);
    return {
      mount: { source: folder, target: this.root, mode: "ro" },
      remove: () => rmSync(folder, { recursive: true }),
    };
  }
}

/** Oldest first. */
export const RELEASES = ["78d7961", "4d41942", "d87b3e7"].map((name) => new Release(name));
