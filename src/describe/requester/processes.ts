import { readdirSync, readlinkSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { Requester } from "../../trusted/auth/types.ts";
import { readBytes, readText } from "../../base/files/read.ts";

const MAX_COMMAND_BYTES = 128 * 1024;
/** The kernel cuts a process's name to this. */
const NAME_LENGTH = 15;

export interface Process {
  pid: number;
  name: string;
  executable: string;
  command: string[];
  truncated: boolean;
  parentPid: number;
}

/** The kernel withholds it for another user's process, and for a setuid one. */
function executableOf(pid: number): string {
  try {
    return readlinkSync(`/proc/${pid}/exe`);
  } catch {
    return "";
  }
}

export function readProcess(pid: number): Process | undefined {
  // The name may itself hold parentheses, so the match is greedy.
  const [, comm, parent] = /\((.*)\) \S+ (\d+)/s.exec(readText(`/proc/${pid}/stat`) ?? "") ?? [];
  const bytes = readBytes(`/proc/${pid}/cmdline`);
  if (comm === undefined || !bytes) return undefined;
  const text = bytes.toString("utf8", 0, MAX_COMMAND_BYTES);
  const command = text === "" ? [] : text.replace(/\0$/, "").split("\0");
  // A process that sets its title blanks the rest of the line, which is no row of empty arguments.
  if (text.endsWith("\0\0\0\0")) command.length = command.findLastIndex(Boolean) + 1;
  const uncut = command
    .map((word) => basename(word))
    .find((word) => comm.length === NAME_LENGTH && word.startsWith(comm));
  return {
    pid,
    name: uncut ?? comm,
    executable: executableOf(pid),
    command,
    truncated: bytes.length > MAX_COMMAND_BYTES,
    parentPid: Number(parent),
  };
}

export function processesOf(uid: number): Process[] {
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name) && statSync(`/proc/${name}`, { throwIfNoEntry: false })?.uid === uid)
    .flatMap((name) => readProcess(Number(name)) ?? []);
}

/**
 * The process that the user would call the one asking. pkexec calls polkitd itself, about its parent.
 * Every other caller is a service, such as systemd for run0, that checks on behalf of the subject.
 */
export function findRequester(callerPid: number, subjectPid: number): Requester {
  const caller = readProcess(callerPid);
  // Not by its name, which a symlink changes: it is the subject's child that runs as root.
  const isPkexec =
    caller?.parentPid === subjectPid && statSync(`/proc/${callerPid}`, { throwIfNoEntry: false })?.uid === 0;
  const asking = isPkexec ? caller : readProcess(subjectPid);
  if (!asking)
    return { pid: subjectPid, name: "", executable: "", command: [], truncated: false, launchedBy: null };
  const { parentPid, ...requester } = asking;
  const parent = readProcess(parentPid);
  if (!parent) return { ...requester, launchedBy: null };
  const { pid, name, executable } = parent;
  return { ...requester, launchedBy: { pid, name }, launcherExecutable: executable };
}
