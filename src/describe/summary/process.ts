/** What /proc says about one process. `requester/processes.ts` reads it. */
export interface Process {
  pid: number;
  name: string;
  executable: string;
  command: string[];
  truncated: boolean;
  parentPid: number;
  /** In clock ticks since the boot. */
  startTime: number;
  /** The device number of its controlling terminal, or 0. */
  terminal: number;
}
