import { fstatSync, writeSync } from "node:fs";
import { visible } from "../text/display.ts";
import { sendDatagram } from "./datagram.ts";

export const CATEGORIES = ["polkit.agent", "ipc.server", "polkit.sensitive"] as const;
export type Category = (typeof CATEGORIES)[number];

const PRIORITIES = { error: 3, warning: 4, notice: 5, info: 6, debug: 7 };
export type Level = keyof typeof PRIORITIES;

/** The name under which the agent's lines are found, as in `journalctl -t`. */
export const SYSLOG_IDENTIFIER = "quickshell-polkit-agent";

const JOURNAL_SOCKET = "/run/systemd/journal/socket";
const STDERR = 2;
/** journald splits a very long line in two. Outside text at the start of the second part could then forge a priority. */
const MAX_LENGTH = 8000;

/** Applies rules such as `polkit.*=true;ipc.server.debug=false`, in order, as Qt does. */
export function applyLoggingRules(enabled: readonly Category[], rules: string): Category[] {
  const result = new Set(enabled);
  for (const [, name = "", value] of rules.matchAll(
    /(?:^|[;\n])\s*([\w.*]+?)(?:\.debug)?\s*=\s*(true|false)/g,
  )) {
    const pattern = new RegExp(`^${name.replaceAll(".", "\\.").replaceAll("*", ".*")}$`);
    for (const category of CATEGORIES.filter((known) => pattern.test(known))) {
      if (value === "true") result.add(category);
      else result.delete(category);
    }
  }
  return [...result];
}

function stderrIsJournal(): boolean {
  const { dev, ino } = fstatSync(STDERR);
  return process.env.JOURNAL_STREAM === `${dev}:${ino}`;
}

function oneLine(text: string): string {
  const line = visible(text);
  return line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}…` : line;
}

export class Log {
  private readonly toJournal: boolean;

  /** If `journal` is given, it is a stream to journald, and lines go there in place of stderr. */
  constructor(
    private readonly categories: readonly Category[] = [],
    private readonly journal?: NodeJS.WritableStream,
  ) {
    this.toJournal = journal !== undefined || stderrIsJournal();
  }

  write(level: Level, message: string, fields: Record<string, string | number> = {}): void {
    const priority = PRIORITIES[level];
    if (this.toJournal) {
      const record = {
        MESSAGE: message,
        PRIORITY: priority,
        SYSLOG_IDENTIFIER,
        ...fields,
      };
      const lines = Object.entries(record).map(([key, value]) => `${key}=${oneLine(String(value))}\n`);
      if (sendDatagram(JOURNAL_SOCKET, lines.join(""))) return;
    }
    try {
      // journald reads a prefix such as <5> as the line's priority.
      const prefix = this.toJournal ? `<${priority}>` : `${level}: `;
      const line = `${prefix}${oneLine(message)}\n`;
      if (this.journal) this.journal.write(line);
      else writeSync(STDERR, line);
    } catch {
      // The agent has to go on showing prompts even if stderr is closed or full.
    }
  }

  debug(category: Category, message: string): void {
    if (this.categories.includes(category)) this.write("debug", `[${category}] ${message}`);
  }
}
