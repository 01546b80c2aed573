import type { Request, State } from "../trusted/auth/types.ts";
import { commandLine } from "../base/text/display.ts";
import type { Log } from "../base/log/log.ts";

function requesterOf({ requester: { name, pid, launchedBy } }: Request): string {
  return `${name || "unknown"}[${pid}]${launchedBy ? ` from ${launchedBy.name}[${launchedBy.pid}]` : ""}`;
}

function writeRecord(log: Log, request: Request, name: string): void {
  const { outcome, problem } = request;
  const fields = {
    action: request.actionId,
    requester: requesterOf(request),
    identity: request.identity?.name ?? "",
    outcome: outcome ?? "",
    attempts: request.failedAttempts + (outcome === "granted" ? 1 : 0),
    reason: outcome === "denied" ? problem?.cause || (problem?.code ?? "") : request.dismissal,
  };
  const entries = Object.entries(fields).filter(([, value]) => value !== "");
  const text = entries.map(([key, value]) => `${key}=${JSON.stringify(value)}`).join(" ");
  const structured = Object.fromEntries(
    entries.map(([key, value]) => [`POLKIT_${key.toUpperCase()}`, value]),
  );
  log.write(outcome === "denied" ? "warning" : "notice", `${name} ended: ${text}`, structured);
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
