// Whether a process is the system's own systemd-run or machinectl, and what it takes from its environment.
import { accessSync, constants, readlinkSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Requester } from "../../trusted/auth/types.ts";
import { readText } from "../../base/files/read.ts";
import { SYSTEM_FOLDERS } from "../summary/launch.ts";
import { isProgram } from "./files.ts";

/** With one of these variables, the system's own program reads its arguments differently, or runs other code. */
const DISGUISES = ["SYSTEMD_INVOKED_AS", "LD_PRELOAD", "LD_AUDIT"];
const MAX_SEARCHED = 256;

export interface ToolProcess {
  folder: string;
  /** The folders of its PATH. */
  search: string[];
  /** Its SHELL, if that is not in /etc/shells. It starts that when it is given no command. */
  oddShell: string | undefined;
}

/** Compares inodes, because a path proves nothing: in a mount namespace of its own, a process can put any file there. */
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
  function absolute(entry: string): string {
    // `resolve` would remove a "..", which is wrong where it follows a symbolic link.
    if (!entry.split("/").includes("..")) return resolve(folder, entry);
    return entry.startsWith("/") ? entry : `${folder}/${entry}`;
  }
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

/** This may block the daemon, but if the system's own folders hang, then so does everything else. */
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
