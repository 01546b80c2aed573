// Whether a process is the system's own systemd-run or machinectl, and what it takes from its environment.
import { accessSync, constants, readlinkSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Requester } from "../../trusted/auth/types.ts";
import { readText } from "../../base/files/read.ts";
import { SYSTEM_FOLDERS } from "../summary/launch.ts";
import { isProgram } from "./files.ts";

/** With one of these, the same file reads its arguments otherwise or runs other code. */
const DISGUISES = ["SYSTEMD_INVOKED_AS", "LD_PRELOAD", "LD_AUDIT"];
const MAX_SEARCHED = 256;

export interface ToolProcess {
  folder: string;
  /** The folders of its PATH. */
  search: string[];
  /** What it starts for want of a command, where that is none of the system's shells. */
  oddShell: string | undefined;
}

/** By its inode. A path proves nothing: in a mount namespace of its own, a process can put any file there. */
function runs(file: string, { pid, executable }: Requester): boolean {
  if (basename(executable) !== file) return false;
  const running = statSync(`/proc/${pid}/exe`, { bigint: true });
  return SYSTEM_FOLDERS.some((folder) => {
    const installed = statSync(`${folder}/${file}`, { bigint: true, throwIfNoEntry: false });
    return installed?.dev === running.dev && installed.ino === running.ino;
  });
}

function inspect(file: string, requester: Requester): ToolProcess | undefined {
  const { pid } = requester;
  // In a user namespace of its own, its libraries may be any files.
  if (readlinkSync(`/proc/${pid}/ns/user`) !== readlinkSync("/proc/self/ns/user") || !runs(file, requester))
    return undefined;
  const environment = readText(`/proc/${pid}/environ`)?.split("\0");
  const variable = (name: string) =>
    environment?.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1);
  const search = variable("PATH")?.split(":") ?? [];
  if (!environment || DISGUISES.some(variable) || search.length > MAX_SEARCHED) return undefined;

  const folder = readlinkSync(`/proc/${pid}/cwd`);
  const shell = variable("SHELL");
  // A ".." stays as it is, since it may follow a link.
  const absolute = (entry: string) =>
    !entry.split("/").includes("..")
      ? resolve(folder, entry)
      : entry.startsWith("/")
        ? entry
        : `${folder}/${entry}`;
  return {
    folder,
    search: search.map(absolute),
    oddShell: !shell || readText("/etc/shells")?.split("\n").includes(shell) ? undefined : shell,
  };
}

/** Undefined for any other program, and where that can't be told: for a copy, or once an upgrade has replaced it. */
export function asTool(file: string, requester: Requester): ToolProcess | undefined {
  try {
    return inspect(file, requester);
  } catch {
    return undefined;
  }
}

/** If the system's own folders hang, so does everything else. */
function isSystemProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The path that a search finds, or else the name. It is a promise only where other folders than the system's come first. */
export function seek(name: string, search: string[]): string | Promise<string> {
  for (const [at, folder] of search.entries()) {
    const path = `${folder.replace(/\/$/, "")}/${name}`;
    if (!SYSTEM_FOLDERS.includes(folder))
      return isProgram(path).then((isThere) => (isThere ? path : seek(name, search.slice(at + 1))));
    if (isSystemProgram(path)) return path;
  }
  return name;
}
