// The user's own copy of the program, which outlives the download or the version manager's prefix that it came from.
import { cpSync, existsSync, realpathSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageFile } from "../../base/files/package.ts";
import { dataHome } from "../../base/files/xdg.ts";
import { replaceFolder } from "./replace-folder.ts";

const PROGRAM_PARTS = ["package.json", "LICENSE", "dist", "quickshell", "plugins", "packaging/systemd"];
const MANUAL_PARTS = ["README.md", "CHANGELOG.md", "SECURITY.md", "docs", "examples"];
const ADDON = ["package.json", "lib", "build/Release/addon.node"].map(
  (name) => `node_modules/posix-socket/${name}`,
);
const STORE = /^\/(nix|gnu)\/store\//;
const SYSTEM_FOLDER = /^\/(opt|usr(\/local)?\/(lib|lib64|libexec|share)(\/node_modules)?)\/[^/]+$/;

export interface Origin {
  path: string;
  ownedByRoot: boolean;
  has(name: string): boolean;
}

/** Whether a package manager or the Makefile installed the program. It is then upgraded in place, and a copy would go stale. */
export function isSystemPackage(origin: Origin): boolean {
  // The Makefile installs no package.json, whatever its prefix.
  if (STORE.test(origin.path) || !origin.has("package.json")) return true;
  return origin.ownedByRoot && SYSTEM_FOLDER.test(origin.path) && !origin.has("src");
}

export const copyFolder = (): string => join(dataHome(), "quickshell-polkit-agent", "program");
export const programIn = (root: string): string => join(root, "dist", "quickshell-polkit-agent.cjs");

/** Where the service is to run the program from. */
export function programRoot(): string {
  const path = packageFile();
  const has = (name: string): boolean => existsSync(join(path, name));
  return isSystemPackage({ path, ownedByRoot: statSync(path).uid === 0, has }) ? path : copyFolder();
}

export const isRunningFromCopy = (): boolean =>
  existsSync(copyFolder()) && realpathSync(copyFolder()) === packageFile();

export function refreshCopy(): void {
  if (isRunningFromCopy()) return;
  replaceFolder(copyFolder(), (draft) => {
    for (const name of [...PROGRAM_PARTS, ...MANUAL_PARTS, ...ADDON].filter((name) =>
      existsSync(packageFile(name)),
    ))
      cpSync(packageFile(name), join(draft, name), { recursive: true, verbatimSymlinks: true });
  });
}

export function removeCopy(): void {
  rmSync(copyFolder(), { recursive: true, force: true });
  try {
    rmdirSync(dirname(copyFolder()));
  } catch {
    // The parent folder is already gone, or the user keeps something else in it.
  }
}
