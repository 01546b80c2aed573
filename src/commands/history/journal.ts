// Reads the agent's own lines from the journal, through journalctl.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import * as z from "zod/mini";
import { SYSLOG_IDENTIFIER } from "../../base/log/log.ts";
import { ownUid } from "../../base/users/users.ts";

export interface JournalLine {
  time: Date;
  message: string;
}

/** journalctl does not understand the time that `--since` was given. */
export class BadTimeError extends Error {}

const entrySchema = z.object({
  __REALTIME_TIMESTAMP: z.string(),
  // journalctl gives a message as its bytes if it holds anything that is not printable UTF-8.
  MESSAGE: z.union([z.string(), z.array(z.number())]),
});

/** A bare span such as "2h" or "3 days". journalctl takes it only with a minus sign or with "ago". */
const SPAN = /^\d+\s*[a-z]+$/i;

function journalctlArguments(since: string | undefined): string[] {
  return [
    "--no-pager",
    // Without this, journalctl leaves out any message of over 4096 bytes.
    "--all",
    "--output=json",
    "--output-fields=MESSAGE",
    "--priority=notice",
    ...(since === undefined ? [] : [`--since=${SPAN.test(since) ? `-${since}` : since}`]),
    `SYSLOG_IDENTIFIER=${SYSLOG_IDENTIFIER}`,
    // Anyone can log under our name, and an administrator can read every user's lines. journald vouches for this field.
    `_UID=${ownUid()}`,
  ];
}

function parseEntry(json: string): JournalLine | undefined {
  // Older versions of journalctl print "-- No entries --" in any output format.
  if (!json.startsWith("{")) return undefined;
  const entry = entrySchema.safeParse(JSON.parse(json)).data;
  if (!entry) return undefined;
  const { __REALTIME_TIMESTAMP: microseconds, MESSAGE: message } = entry;
  return {
    time: new Date(Number(microseconds) / 1000),
    message: typeof message === "string" ? message : Buffer.from(message).toString(),
  };
}

/** Throws an error that says what journalctl's failure means for the user. */
function checkResult(exitCode: unknown, stderr: string, since: string | undefined): void {
  if (stderr.includes("Failed to parse timestamp")) {
    throw new BadTimeError(
      `"${since ?? ""}" is not a time. --since takes one such as today, yesterday, 2h or "2026-01-31 14:00".`,
    );
  }
  if (stderr.includes("No journal files were opened")) {
    throw new Error(
      "There is no journal that you may read. journald gives each user a journal of their own only when it " +
        "stores its logs on disk: see Storage= in journald.conf(5).",
    );
  }
  if (exitCode !== 0)
    throw new Error(`The journal could not be read: ${stderr.trim() || "journalctl failed"}`);
}

/** With no journal at all, journalctl's JSON output is just as silent as with no match. So this asks for any line. */
function journalHasLines(): boolean {
  const { stdout } = spawnSync("journalctl", ["--no-pager", "--quiet", "--lines=1", "--output=json"]);
  return stdout.length > 0;
}

/** This user's lines of priority "notice" or higher, oldest first. */
export async function* readJournal(since: string | undefined): AsyncGenerator<JournalLine> {
  const journalctl = spawn("journalctl", journalctlArguments(since), {
    stdio: ["ignore", "pipe", "pipe"],
    // The user's settings must neither colour the JSON nor hide the notices that `checkResult` reads.
    env: { ...process.env, SYSTEMD_COLORS: "0", SYSTEMD_LOG_LEVEL: "info", SYSTEMD_LOG_TARGET: "console" },
  });
  await once(journalctl, "spawn").catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    throw new Error(
      "There is no journal, because journalctl is not installed. The agent logs to its stderr.",
    );
  });
  const closed = once(journalctl, "close");
  let stderr = "";
  journalctl.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));

  let isEmpty = true;
  for await (const json of createInterface({ input: journalctl.stdout })) {
    const line = parseEntry(json);
    if (!line) continue;
    isEmpty = false;
    yield line;
  }
  await closed;
  checkResult(journalctl.exitCode, stderr, since);
  if (isEmpty && !journalHasLines()) {
    throw new Error("There is no journal on this system, so there is no history of requests.");
  }
}
