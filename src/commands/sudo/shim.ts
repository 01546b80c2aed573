// The folder that `wrap` puts first on the tool's PATH. It holds one file, a script named `sudo`.
import { createHash } from "node:crypto";
import { accessSync, constants, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../base/files/package.ts";
import { readText } from "../../base/files/read.ts";
import { stateHome } from "../../base/files/xdg.ts";
import { launcherScript } from "../install/launcher.ts";

/** Not in the runtime folder, which goes at a logout, while a tool in tmux lives on. */
const shimsFolder = (): string => join(stateHome(), "quickshell-polkit-agent", "wrap");

/** Writes the script unless it is there, and returns its folder. Each installed copy of the program gets its own. */
export function ensureShim(): string {
  const script = launcherScript(packageFile(), ["sudo"]);
  const folder = join(shimsFolder(), createHash("sha256").update(script).digest("hex").slice(0, 12));
  if (folder.includes(":")) throw new Error(`${folder} can't be put on PATH, because it has a colon in it.`);
  const path = join(folder, "sudo");
  if (readText(path) !== script) {
    const draft = `${path}.${process.pid}.new`;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(draft, script, { mode: 0o700 });
    renameSync(draft, path);
  }
  // On a noexec mount, the tool would silently get the system's sudo.
  accessSync(path, constants.X_OK);
  return folder;
}

export function removeShims(): void {
  rmSync(shimsFolder(), { recursive: true, force: true });
}
