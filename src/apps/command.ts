// Whether a process is what a desktop entry's Exec starts. Files are compared, never names: any script can be called "gparted".
import { realpath } from "node:fs/promises";
import { basename, isAbsolute, join } from "node:path";
import type { Process } from "../requester/processes.ts";
import type { DesktopEntry } from "./desktop-entry.ts";
import { unlessHung } from "./files.ts";

/** Programs that run whatever their arguments say, and so are no app by themselves. */
const RUNNERS =
  /^(?:(?:ba|da|z|k|mk|a|c|tc|fi)?sh|nu|busybox|python|pypy|perl|ruby|node|nodejs|deno|bun|lua|luajit|php|java|mono|dotnet|gjs|gjs-console|guile|tclsh|wish|electron|wine|qs|quickshell|env|flatpak|bwrap|snap|pkexec|sudo|doas|run0|systemd-run|systemctl|xdg-open|gio|gapplication)[\d.]*$/;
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

/** The script that an interpreter was given by the kernel: after the options of its `#!` line. */
function scriptOf({ command }: Process): string {
  return command.slice(1).find((word) => !word.startsWith("-")) ?? "";
}

/** Nix puts a wrapper in a program's place, and the program beside it. */
const unwrapped = (path: string): string => path.replace(/\/\.([^/]+)-wrapped_*$/, "/$1");

export class CommandMatcher {
  private readonly folders: string[];

  constructor({ PATH = "" }: NodeJS.ProcessEnv) {
    this.folders = [...new Set(`${PATH}:${SYSTEM_PATH}`.split(":").filter(isAbsolute))];
  }

  /** The entry that describes the process best, if any does. */
  async find(entries: DesktopEntry[], process: Process): Promise<DesktopEntry | undefined> {
    // An upgrade replaces the file of a running app.
    const executable = unwrapped(process.executable.replace(/ \(deleted\)$/, ""));
    if (!executable) return undefined;
    const isRunner = RUNNERS.test(basename(executable));
    const script = isRunner ? scriptOf(process) : "";
    const scriptFile =
      script && (await this.fileOf(isAbsolute(script) ? script : `/proc/${process.pid}/cwd/${script}`));
    // Names only narrow the search, so that thousands of entries cost no look at the disk.
    const names = [executable, process.name, process.command[0] ?? "", unwrapped(script)].map((path) =>
      basename(path),
    );

    const fits: { entry: DesktopEntry; rank: number }[] = [];
    for (const entry of entries) {
      const [program, ...fixed] = commandOf(entry);
      // What is typed in a terminal names the terminal.
      if (!program || entry.inTerminal || !names.includes(basename(program))) continue;
      const file = await this.fileOf(program);
      if (!file || (file !== executable && file !== scriptFile)) continue;

      const given = process.command.slice(1);
      const operands = fixed.filter((word) => !word.startsWith("-"));
      const hasAll = fixed.every((word) => given.includes(word));
      if (isRunner && file === executable) {
        // The entry's own script, and not another that has it for an argument.
        if (!hasAll || operands[0] !== script) continue;
      } else if (!hasAll && operands.length > 0 && !isNamedAfter(entry, program)) {
        // Such as a game's shortcut, or `foot -e htop`: the same program, and another app.
        continue;
      }
      const rank =
        (hasAll ? 4 + 4 * fixed.length : 0) +
        (entry.inMenus ? 2 : 0) +
        (isNamedAfter(entry, program) ? 1 : 0);
      fits.push({ entry, rank });
    }
    return fits.sort((a, b) => b.rank - a.rank)[0]?.entry;
  }

  private async fileOf(program: string): Promise<string | undefined> {
    const candidates = isAbsolute(program) ? [program] : this.folders.map((folder) => join(folder, program));
    const file = (await Promise.all(candidates.map((path) => unlessHung(realpath(path))))).find(Boolean);
    return file && unwrapped(file);
  }
}

function isNamedAfter({ id }: DesktopEntry, program: string): boolean {
  return `.${id}`.toLowerCase().endsWith(`.${basename(program).toLowerCase()}`);
}
