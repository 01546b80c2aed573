// Reads what the bundled dialog prints: its heartbeats, and the complaints that say why it has failed.

/** quickshell/shell.qml prints these. */
const HEARTBEAT = /^\s*INFO qml: heartbeat (busy|idle)$/;
/** Quickshell's routine lines name a new log file at each start, which would make one failure look like many. */
const ROUTINE = /^\s*(INFO|DEBUG)\b/;
const MAX_CHARACTERS = 400;

export class DialogOutput {
  /** The end of all that it has printed besides heartbeats and routine lines, as one line. */
  complaints = "";

  constructor(private readonly heartbeat: (busy: boolean) => void) {}

  /** Returns a listener for the text of one pipe. */
  reader(): (text: string) => void {
    let unfinished = "";
    return (text) => {
      const lines = (unfinished + text).split("\n");
      unfinished = (lines.pop() ?? "").slice(-MAX_CHARACTERS);
      for (const line of lines) this.read(line);
    };
  }

  private read(line: string): void {
    const activity = HEARTBEAT.exec(line)?.[1];
    if (activity) this.heartbeat(activity === "busy");
    else if (!ROUTINE.test(line))
      this.complaints = `${this.complaints} ${line.trim()}`.trim().slice(-MAX_CHARACTERS);
  }
}
