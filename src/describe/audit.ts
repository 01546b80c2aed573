import type { Facts, Request, State } from "../trusted/auth/types.ts";
import { commandLine } from "../base/text/display.ts";
import type { Log } from "../base/log/log.ts";
import { SUMMARY } from "./language/words.ts";

function requesterOf({ requester: { name, pid, launchedBy } }: Facts): string {
  return `${name || "unknown"}[${pid}]${launchedBy ? ` from ${launchedBy.name}[${launchedBy.pid}]` : ""}`;
}

/** A headline may hold the command's arguments, so the record's is made of the program and the user alone. */
function summaryFields({ summary }: Request): Record<string, string | number> {
  if (!summary) return {};
  const { program, as_user, asker, kept_seconds, warnings } = summary;
  return {
    kept_seconds: kept_seconds || "",
    headline: program !== null && as_user !== null ? SUMMARY.run(program, as_user) : "",
    as_user: as_user ?? "",
    warnings: warnings.map(({ code }) => code).join(),
    asker,
  };
}

function write(log: Log, name: string, fields: Record<string, string | number>): void {
  const entries = Object.entries(fields).filter(([, value]) => value !== "");
  const text = entries.map(([key, value]) => `${key}=${JSON.stringify(value)}`).join(" ");
  const structured = Object.fromEntries(
    entries.map(([key, value]) => [`POLKIT_${key.toUpperCase()}`, value]),
  );
  log.write(fields.outcome === "denied" ? "warning" : "notice", `${name} ended: ${text}`, structured);
}

function writeRecord(log: Log, request: Request, name: string): void {
  const { outcome, problem } = request;
  write(log, name, {
    action: request.actionId,
    requester: requesterOf(request),
    ...summaryFields(request),
    identity: request.identity?.name ?? "",
    outcome: outcome ?? "",
    attempts: request.failedAttempts + (outcome === "granted" ? 1 : 0),
    reason: outcome === "denied" ? problem?.cause || (problem?.code ?? "") : request.dismissal,
  });
}

/** The whole story of a request that never reached the queue. */
export function auditMuted(log: Log, facts: Facts, asker: string): void {
  const fields = { action: facts.actionId, requester: requesterOf(facts), asker };
  write(log, "A request", { ...fields, outcome: "dismissed", attempts: 0, reason: "muted" });
}

/**
 * Returns a listener that tells each request's story, and ends it with one audit record.
 * The message holds the command, so it is sensitive. PAM's texts are never logged: a module may echo an answer.
 */
export function auditor(log: Log): (request: Request) => void {
  const seen = new Map<string, { name: string; state?: State; failedAttempts: number }>();
  let count = 0;

  return (request) => {
    let story = seen.get(request.handle);
    if (!story) {
      story = { name: `Request ${++count}`, failedAttempts: 0 };
      seen.set(request.handle, story);
      log.write("info", `${story.name}: ${requesterOf(request)} asks for ${request.actionId}`);
      log.debug("polkit.sensitive", `${story.name}: command ${commandLine(request.requester.command)}`);
    }
    if (request.state !== story.state)
      log.debug("polkit.agent", `${story.name}: ${story.state ?? "IDLE"} -> ${request.state}`);
    if (request.failedAttempts > story.failedAttempts) {
      log.write(
        "notice",
        `${story.name}: attempt ${request.failedAttempts} of ${request.maxAttempts} failed`,
      );
    }
    story.state = request.state;
    story.failedAttempts = request.failedAttempts;
    if (!request.outcome) return;
    seen.delete(request.handle);
    writeRecord(log, request, story.name);
  };
}
