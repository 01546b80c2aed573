import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { packageFile } from "../../base/files/package.ts";
import { commandLine } from "../../base/text/display.ts";
import { copyFolder, programIn } from "../install/program-copy.ts";
import { ok, warning, type Verdict } from "./verdict.ts";

function versionOf(program: string): string | undefined {
  const { stdout } = spawnSync(process.execPath, [program, "--version"], {
    encoding: "utf8",
    timeout: 10_000,
  });
  return /^quickshell-polkit-agent (\d\S*)$/m.exec(stdout)?.[1];
}

/** The other installs of this program. The C++ agent has the same command name, and must not be run for its version. */
function otherPrograms(): string[] {
  const folders = [...(process.env.PATH ?? "").split(":"), "/usr/local/bin", "/usr/bin"];
  const commands = folders
    .filter((folder) => folder.startsWith("/"))
    .map((folder) => join(folder, "quickshell-polkit-agent"));
  const own = programIn(packageFile());
  const programs = [own, ...commands].filter((path) => existsSync(path)).map((path) => realpathSync(path));
  return [...new Set(programs)].filter((path) => basename(path) === basename(own));
}

const byVersion = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true });

/** The user's unit overrides the system's, so the copy that `install` has made stays in use after a package upgrade. */
export function copyChecks(): Record<string, Verdict> {
  if (!existsSync(programIn(copyFolder()))) return {};
  const copied = versionOf(programIn(copyFolder())) ?? "0";
  const [newest] = otherPrograms()
    .map((path) => ({ path, version: versionOf(path) ?? "0" }))
    .sort((a, b) => byVersion(b.version, a.version));
  const copy = `your copy of version ${copied} in ${copyFolder()}`;
  if (!newest || byVersion(newest.version, copied) <= 0) return { copy: ok(copy) };
  return {
    copy: warning(
      `${copy} shadows version ${newest.version} at ${newest.path}`,
      `Run: ${commandLine([newest.path, "install"])}`,
    ),
  };
}
