import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { packageFile } from "../../base/files/package.ts";
import { readText } from "../../base/files/read.ts";
import { configHome } from "../../base/files/xdg.ts";
import { launcherScript, startWords } from "./launcher.ts";
import { manualFiles } from "./manual.ts";
import { copyFolder, programIn } from "./program-copy.ts";
import { isInstalledQml } from "./qml-names.ts";
import { SERVICE, SOCKET } from "./systemctl.ts";
import type { WantedFile } from "./tracked-files.ts";

export const qmlFolder = (): string => join(configHome(), "quickshell", "polkit");

/** systemd expands `%` in every word of ExecStart. */
function unitWord(word: string): string {
  return `"${word.replace(/["\\]/g, "\\$&").replaceAll("%", "%%").replaceAll("\n", "\\n")}"`;
}

/** In every word but the program, it also expands `$`. */
function unitArgument(word: string): string {
  return unitWord(word.replaceAll("$", () => "$$"));
}

/** Quotes a command for ExecStart. */
export function unitCommand([program = "", ...args]: string[]): string {
  return [unitWord(program), ...args.map(unitArgument)].join(" ");
}

const unitPath = (name: string): string => join(configHome(), "systemd", "user", name);

/** Whether the user's service names the program in that folder. */
export function unitRuns(root: string): boolean {
  return readText(unitPath(SERVICE))?.includes(unitArgument(programIn(root))) ?? false;
}

function units(root: string): WantedFile[] {
  const command = unitCommand(startWords(root));
  return [SERVICE, SOCKET].map((name) => ({
    path: unitPath(name),
    text: readFileSync(packageFile("packaging", "systemd", name), "utf8").replace("@COMMAND@", () => command),
  }));
}

/** The dialog and the other components, as a copy in that folder. */
export function qmlFiles(folder: string): WantedFile[] {
  return readdirSync(packageFile("quickshell"), { recursive: true, encoding: "utf8" })
    .filter(isInstalledQml)
    .map((name) => ({
      path: join(folder, name),
      text: readFileSync(packageFile("quickshell", name), "utf8"),
    }));
}

/** The command in ~/.local/bin. The user's copy always needs it, and a system package only if it is not on PATH. */
function launcher(root: string): WantedFile[] {
  const path = join(homedir(), ".local", "bin", "quickshell-polkit-agent");
  const onPath = (process.env.PATH ?? "").split(":").map((folder) => join(folder, "quickshell-polkit-agent"));
  const isThisProgram = (command: string): boolean =>
    existsSync(command) && realpathSync(command) === programIn(packageFile());
  // If npm's prefix is ~/.local, npm has put its own link at that path.
  if (isThisProgram(path) || (root !== copyFolder() && onPath.some(isThisProgram))) return [];
  return [{ path, mode: 0o755, text: launcherScript(root) }];
}

/** Every file that install tracks, apart from the plugins'. `root` is the folder that the program will run from. */
export function userFiles(root: string): WantedFile[] {
  // A system package brings its own man page and completions.
  const manual = root === copyFolder() ? manualFiles() : [];
  return [...units(root), ...qmlFiles(qmlFolder()), ...launcher(root), ...manual];
}
