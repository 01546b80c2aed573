// Remembers which processes had their last request allowed, for commands that ask once for each of their steps.
import type { Process } from "./process.ts";

const MAX_REMEMBERED = 64;

type ProcessId = Pick<Process, "pid" | "startTime">;

/** A pid can be reused. Together with the start time it names one process. */
const keyOf = ({ pid, startTime }: ProcessId): string => `${pid} ${startTime}`;

export class Grants {
  /** The oldest comes first. */
  private readonly granted = new Set<string>();

  requestEnded(process: ProcessId, wasGranted: boolean): void {
    this.granted.delete(keyOf(process));
    if (wasGranted) this.granted.add(keyOf(process));
    const [oldest = ""] = this.granted;
    if (this.granted.size > MAX_REMEMBERED) this.granted.delete(oldest);
  }

  wasLastGranted(process: ProcessId): boolean {
    return this.granted.has(keyOf(process));
  }
}
