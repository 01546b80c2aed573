// Whether a process is what a desktop entry's Exec starts. Files are compared, since any script can be called "gparted".
import { realpath } from "node:fs/promises";
import { basename, isAbsolute, join } from "node:path";
import type { Process } from "./processes.ts";
import type { Catalogue } from "./app-catalogue.ts";
import type { DesktopEntry } from "./desktop-entry.ts";
import { unlessHung } from "./app-files.ts";

/** Programs that run whatever their arguments say, and so are no app by themselves. */
const RUNNER_NAMES = [
  "(?:ba|da|z|k|mk|a|c|tc|fi)?sh|nu|busybox",
  "python|pypy|perl|ruby|node|nodejs|deno|bun|lua|luajit|php|java|mono|dotnet|gjs|gjs-console|guile|tclsh|wish",
  "electron|wine|qs|quickshell|env|flatpak|bwrap|snap",
  "pkexec|sudo|doas|run0|systemd-run|systemctl|xdg-open|gio|gapplication",
];
const RUNNERS = new RegExp(`^(?:${RUNNER_NAMES.join("|")})[\\d.]*$`);
const FIELD_CODE = /%[a-zA-Z]/;
const SYSTEM_PATH = "/usr/local/bin:/usr/local/sbin:/usr/bin:/usr/sbin";

/** The program and its fixed arguments, without a leading `env NAME=value`. */
function commandOf({ exec }: DesktopEntry): string[] {
  const start =
    basename(exec[0] ?? "") === "env"
      ? exec.findIndex((word, at) => at > 0 && !/^-|=/.test(word) && exec[at - 1] !== "-u")
      : 0;
  return (start < 0 ? [] : exec.slice(start))
    .filter((word) => !FIELD_CODE.test(word.replaceAll("%%", "")))
    .map((word) => word.replaceAll("%%", "%"));
}

/** The script that an interpreter runs. The kernel puts it after the options of the script's `#!` line. */
function scriptOf({ command }: Process): string {
  return command.slice(1).find((word) => !word.startsWith("-")) ?? "";
}

/** Nix installs a wrapper under a program's name, and the real program beside it as `.NAME-wrapped`. */
const unwrapped = (path: string): string => path.replace(/\/\.([^/]+)-wrapped_*$/, "/$1");

/** For example, /usr/bin/firefox starts /usr/lib/firefox/firefox. The same name is enough, since only root installs there. */
function isBehindWrapper(executable: string, program: string): boolean {
  return /^\/(usr|opt)\//.test(executable) && basename(executable) === basename(program);
}

/** For example, the entry `org.gnome.Nautilus` is named after the program `nautilus`. */
function isNamedAfter({ id }: DesktopEntry, program: string): boolean {
  return `.${id}`.toLowerCase().endsWith(`.${basename(program).toLowerCase()}`);
}

/** An entry whose arguments are all there comes first, then one in the menus, then one that is named after the program. */
function rank(entry: DesktopEntry, [program = "", ...fixed]: string[], hasAll: boolean): number {
  return (
    (hasAll ? 4 + 4 * fixed.length : 0) + (entry.inMenus ? 2 : 0) + (isNamedAfter(entry, program) ? 1 : 0)
  );
}

export class CommandMatcher {
  private readonly folders: string[];
  private commands?: [DesktopEntry, string[]][];

  constructor(
    private readonly catalogue: Catalogue,
    { PATH = "" }: NodeJS.ProcessEnv,
  ) {
    this.folders = [...new Set(`${PATH}:${SYSTEM_PATH}`.split(":").filter(isAbsolute))];
  }

  /** The entry that describes the process best, if any does. */
  async find(process: Process): Promise<DesktopEntry | undefined> {
    // The kernel adds " (deleted)" when an upgrade has replaced the file of a running app.
    const executable = unwrapped(process.executable.replace(/ \(deleted\)$/, ""));
    if (!executable) return undefined;
    const isRunner = RUNNERS.test(basename(executable));
    const script = isRunner ? scriptOf(process) : "";
    const scriptFile =
      script && (await this.fileOf(isAbsolute(script) ? script : `/proc/${process.pid}/cwd/${script}`));

    const fits: [DesktopEntry, number][] = [];
    for (const [entry, command] of this.named([
      executable,
      process.name,
      process.command[0] ?? "",
      unwrapped(script),
    ])) {
      const [program = "", ...fixed] = command;
      const file = await this.fileOf(program);
      const hasAll = fixed.every((word) => process.command.includes(word, 1));
      const operand = fixed.find((word) => !word.startsWith("-"));
      // The same program with a different operand is a different app, as with a game's shortcut or `foot -e htop`.
      const isThisApp = hasAll || operand === undefined || isNamedAfter(entry, program);
      const isFile = isRunner
        ? file === scriptFile || (file === executable && hasAll && operand === script)
        : file === executable || (file !== undefined && isBehindWrapper(executable, program));
      if (file && isFile && isThisApp) fits.push([entry, rank(entry, command, hasAll)]);
    }
    return fits.sort(([, a], [, b]) => b - a)[0]?.[0];
  }

  /** The entries whose name could fit. This only narrows the search, so that thousands of entries need no disk access. */
  private named(paths: string[]): [DesktopEntry, string[]][] {
    // For a command that runs in a terminal, the card names the terminal, so such entries are left out.
    this.commands ??= this.catalogue
      .all()
      .filter(({ inTerminal }) => !inTerminal)
      .map((entry) => [entry, commandOf(entry)]);
    const names = paths.map((path) => basename(path)).filter(Boolean);
    return this.commands.filter(
      ([entry, [program]]) =>
        program && names.some((name) => name === basename(program) || isNamedAfter(entry, name)),
    );
  }

  private async fileOf(program: string): Promise<string | undefined> {
    const candidates = isAbsolute(program) ? [program] : this.folders.map((folder) => join(folder, program));
    const file = (await Promise.all(candidates.map((path) => unlessHung(realpath(path))))).find(Boolean);
    return file && unwrapped(file);
  }
}
