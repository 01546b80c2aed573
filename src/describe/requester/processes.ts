import { readdirSync, readlinkSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { Requester } from "../../trusted/auth/types.ts";
import { readBytes, readText } from "../../base/files/read.ts";
import type { Process } from "../summary/process.ts";

const MAX_COMMAND_BYTES = 128 * 1024;
/** The kernel cuts a process's name to this. */
const NAME_LENGTH = 15;
/** Node.js gives its first thread such a name, which the kernel then shows as the process's. */
const MAIN_THREAD = /^(?:node-)?MainThread$/;
const MAX_ANCESTORS = 64;

export type { Process };

/** Empty for another user's process and for a setuid one, where the kernel withholds it. */
function executableOf(pid: number): string {
  try {
    return readlinkSync(`/proc/${pid}/exe`);
  } catch {
    return "";
  }
}

/** The kernel's name for a process, mended from its command line where it is cut or only names a thread. */
export function processName(comm: string, command: string[]): string {
  const names = command.map((word) => basename(word));
  if (MAIN_THREAD.test(comm)) return names[0] || comm;
  return names.find((name) => comm.length === NAME_LENGTH && name.startsWith(comm)) ?? comm;
}

export function readProcess(pid: number): Process | undefined {
  // The name may itself hold parentheses, so the match is greedy.
  const [, comm, status = ""] = /\((.*)\) (.*)/s.exec(readText(`/proc/${pid}/stat`) ?? "") ?? [];
  const field = (number: number): number => Number(status.split(" ")[number - 3]);
  const bytes = readBytes(`/proc/${pid}/cmdline`);
  if (comm === undefined || !bytes) return undefined;
  const text = bytes.toString("utf8", 0, MAX_COMMAND_BYTES);
  const command = text === "" ? [] : text.replace(/\0$/, "").split("\0");
  // A process that sets its title fills the rest of the line with NULs, which must not count as empty arguments.
  if (text.endsWith("\0\0\0\0")) command.length = command.findLastIndex(Boolean) + 1;
  return {
    pid,
    name: processName(comm, command),
    executable: executableOf(pid),
    command,
    truncated: bytes.length > MAX_COMMAND_BYTES,
    parentPid: field(4),
    terminal: field(7),
    startTime: field(22),
  };
}

export function processesOf(uid: number): Process[] {
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name) && statSync(`/proc/${name}`, { throwIfNoEntry: false })?.uid === uid)
    .flatMap((name) => readProcess(Number(name)) ?? []);
}

/** The process and its ancestors, nearest first. Each is read when it is asked for. */
export function* lineage(first: Process | undefined): Generator<Process> {
  let next = first;
  for (let count = 0; next && count < MAX_ANCESTORS; count++) {
    yield next;
    next = readProcess(next.parentPid);
  }
}

/** The user who started the process. A setuid program changes only the effective uid. */
export function realUidOf(pid: number): number | undefined {
  const uid = /^Uid:\s+(\d+)/m.exec(readText(`/proc/${pid}/status`) ?? "")?.[1];
  return uid === undefined ? undefined : Number(uid);
}

export interface Parties {
  /** The process that has called polkitd, and the one that it asks about. */
  caller: Process | undefined;
  subject: Process | undefined;
  isPkexec: boolean;
  /** The process whose command line the card shows: pkexec, or else the subject. */
  requester: Requester;
}

/**
 * pkexec calls polkitd itself, about its parent.
 * Every other caller is a service, such as systemd for run0, that checks on behalf of the subject.
 */
export function findParties(callerPid: number, subjectPid: number): Parties {
  const caller = readProcess(callerPid);
  const subject = readProcess(subjectPid);
  // pkexec is recognised as the subject's child that runs as root. Its name would not do, since a symbolic link changes it.
  const isPkexec =
    caller?.parentPid === subjectPid && statSync(`/proc/${callerPid}`, { throwIfNoEntry: false })?.uid === 0;
  const asking = isPkexec ? caller : subject;
  const { pid = subjectPid, name = "", executable = "", command = [], truncated = false } = asking ?? {};
  const parent = isPkexec ? subject : subject && readProcess(subject.parentPid);
  const launcher = parent
    ? { launchedBy: { pid: parent.pid, name: parent.name }, launcherExecutable: parent.executable }
    : { launchedBy: null };
  return { caller, subject, isPkexec, requester: { pid, name, executable, command, truncated, ...launcher } };
}
