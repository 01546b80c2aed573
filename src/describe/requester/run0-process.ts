// Whether a process is systemd's run0, and what it takes from its environment.
import { accessSync, constants, readlinkSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Requester } from "../../trusted/auth/types.ts";
import { readText } from "../../base/files/read.ts";

/** Only root can put a program in these. The last two are NixOS's. */
const SYSTEM_FOLDERS = [
  ...["/usr/local/sbin", "/usr/local/bin", "/usr/sbin", "/usr/bin", "/sbin", "/bin"],
  ...["/run/wrappers/bin", "/run/current-system/sw/bin"],
];
/** With one of these, the same file reads its arguments otherwise or runs other code. */
const DISGUISES = ["SYSTEMD_INVOKED_AS", "LD_PRELOAD", "LD_AUDIT"];

export interface Run0 {
  /** The name itself for a system program, and the whole path of any that the caller's PATH or folder chooses. */
  locate(program: string): string;
  /** What it starts for want of a command, where that is none of the system's shells. */
  oddShell: string | undefined;
}

/** By its inode. A path proves nothing: in a mount namespace of its own, a process can put any file there. */
function runsSystemdRun(pid: number): boolean {
  const running = statSync(`/proc/${pid}/exe`, { bigint: true });
  return SYSTEM_FOLDERS.some((folder) => {
    const installed = statSync(`${folder}/systemd-run`, { bigint: true, throwIfNoEntry: false });
    return installed?.dev === running.dev && installed.ino === running.ino;
  });
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function inspect({ pid, command }: Requester): Run0 | undefined {
  // run0 is systemd-run, started under a name that holds "run0".
  if (!basename(command[0] ?? "").includes("run0") || !runsSystemdRun(pid)) return undefined;
  // In a user namespace of its own, its libraries may be any files.
  if (readlinkSync(`/proc/${pid}/ns/user`) !== readlinkSync("/proc/self/ns/user")) return undefined;
  const environment = readText(`/proc/${pid}/environ`)?.split("\0");
  const variable = (name: string) =>
    environment?.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1);
  if (!environment || DISGUISES.some(variable)) return undefined;

  const cwd = readlinkSync(`/proc/${pid}/cwd`);
  const folders = (variable("PATH")?.split(":") ?? []).map((folder) => resolve(cwd, folder));
  const shell = variable("SHELL");
  return {
    locate(program) {
      if (program.startsWith("/")) return program;
      // A ".." stays as it is, since it may follow a link.
      if (program.includes("/")) return `${cwd.replace(/\/$/, "")}/${program.replace(/^\.\//, "")}`;
      const found = folders.find((folder) => isProgram(`${folder}/${program}`));
      return found && !SYSTEM_FOLDERS.includes(found) ? resolve(found, program) : program;
    },
    oddShell: !shell || readText("/etc/shells")?.split("\n").includes(shell) ? undefined : shell,
  };
}

/** Undefined for any other program, and where that can't be told: for a copy, or once an upgrade has replaced it. */
export function asRun0(requester: Requester): Run0 | undefined {
  try {
    return inspect(requester);
  } catch {
    return undefined;
  }
}
