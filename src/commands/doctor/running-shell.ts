import { readlinkSync } from "node:fs";
import { resolve } from "node:path";
import { readText } from "../../base/files/read.ts";
import { readProcess, type Process } from "../../describe/requester/processes.ts";
import {
  NOCTALIA_5,
  PLUGIN_SHELLS,
  QUICKSHELL_SHELLS,
  type Environment,
  type Shell,
} from "../install/shells.ts";

export interface RunningShell {
  shell: Shell;
  /** Whether the shell's built-in polkit agent is switched on. It is undefined where that can't be told. */
  agentIsOn: boolean | undefined;
}

/** Nix renames a wrapped program to `.NAME-wrapped`, and the kernel cuts a process's name to 15 bytes. */
const QUICKSHELL = /^\.?(qs|quickshell|noctalia-qs)(-wra\w*)?$/;

export function environmentOf(pid: number): Environment {
  const pairs = (readText(`/proc/${pid}/environ`) ?? "").split("\0").map((pair) => pair.split(/=(.*)/s, 2));
  return Object.fromEntries(pairs) as Environment;
}

function absolute(path: string, pid: number): string {
  try {
    return resolve(readlinkSync(`/proc/${pid}/cwd`), path);
  } catch {
    return path;
  }
}

/** The name or the folder of the config that a Quickshell runs. */
function configOf({ pid, command }: Process, env: Environment): string {
  const option = (short: string, long: string): string | undefined =>
    new RegExp(`\0(?:-[nd]*${short}\0?|--${long}[=\0])([^\0]+)`).exec(command.join("\0"))?.[1];
  const name = option("c", "config");
  const path = option("p", "path") ?? (name ? undefined : env.QS_CONFIG_PATH);
  return path ? absolute(path, pid).replace(/\/shell\.qml$/, "") : (name ?? env.QS_CONFIG_NAME ?? "");
}

/** The config that a process runs, or an empty string if the process is no Quickshell. */
export const quickshellConfig = (process: Process): string =>
  QUICKSHELL.test(process.name) ? configOf(process, environmentOf(process.pid)) : "";

/** The ready-made shell that a process is, if it is one. */
export function runningShell(process: Process): RunningShell | undefined {
  if (NOCTALIA_5.config.test(process.name)) return { shell: NOCTALIA_5, agentIsOn: undefined };
  if (!QUICKSHELL.test(process.name)) return undefined;
  const env = environmentOf(process.pid);
  const config = configOf(process, env);
  const shell =
    QUICKSHELL_SHELLS.find((known) => known.config.test(config)) ??
    // `dms run` starts its config from wherever it was told to.
    (env.DMS_SOCKET && readProcess(process.parentPid)?.name === "dms" ? PLUGIN_SHELLS.dms : undefined);
  return shell && { shell, agentIsOn: shell.agentIsOn?.(env) };
}
