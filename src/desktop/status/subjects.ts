// polkitd keeps a temporary authorization for the process that it was asked about, which it calls the subject.
// polkit 127 can keep it after that process has exited, and then lists it with its start time but with pid 0.
// So each request's subject is noted while it still runs, to name it and to recognise it later.
import { readProcess } from "../../describe/requester/processes.ts";
import { nameFor } from "../../describe/summary/asker.ts";

const MAX_REMEMBERED = 64;

export interface Subject {
  /** polkitd gives 0 for a process that has exited. */
  pid: number;
  /** In clock ticks since the boot, or 0 if it is not known. */
  startTime: number;
}

type NamedSubject = Subject & { name: string };

function readSubject(pid: number): NamedSubject | undefined {
  const process = readProcess(pid);
  return process && { pid, startTime: process.startTime, name: nameFor(process) };
}

/** Whether a subject that polkitd lists may be this process. In doubt it may, so that a revocation misses none. */
export function mayBeSameProcess(listed: Subject, process: Subject): boolean {
  if (listed.pid !== 0) return listed.pid === process.pid;
  return listed.startTime === 0 || process.startTime === 0 || listed.startTime === process.startTime;
}

export class RecentSubjects {
  /** Newest first. */
  private subjects: NamedSubject[] = [];

  constructor(private readonly read = readSubject) {}

  note(pid: number): void {
    const subject = this.read(pid);
    const others = this.subjects.filter((noted) => noted.pid !== pid);
    this.subjects = (subject ? [subject, ...others] : others).slice(0, MAX_REMEMBERED);
  }

  /** The subject of the latest request about this pid. */
  withPid(pid: number): Subject {
    return this.subjects.find((noted) => noted.pid === pid) ?? { pid, startTime: 0 };
  }

  /** Undefined for a process that has exited and was never noted, as after a restart of the agent. */
  nameOf({ pid, startTime }: Subject): string | undefined {
    const noted = this.subjects.find(
      (each) => each.startTime === startTime && (pid === 0 || each.pid === pid),
    );
    if (noted) return noted.name;
    const running = this.read(pid);
    return running?.startTime === startTime ? running.name : undefined;
  }
}
