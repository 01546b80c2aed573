// Logs the course of each request, and ends it with one audit record. docs/history.md lists the record's fields.
// PAM's texts are never logged, because a module may echo an answer. polkit's message and the card's headline
// are never logged either, because both can hold a command's arguments.
import type { Log } from "../base/log/log.ts";
import { commandLine } from "../base/text/display.ts";
import { now } from "../base/time/clock.ts";
import type { Facts, Request, State } from "../trusted/auth/types.ts";
import { formatRecord, type RecordFields } from "./audit-record.ts";
import { STILL_KEPT } from "./language/failures.ts";

/** A caller that leaves sooner was probably interrupted by the user. systemctl gives up after 25 s. */
const MISSED_AFTER_MS = 20_000;
/** The log cuts a line at 8000 characters. These limits keep a long path from pushing the outcome off the record. */
const MAX_FIELD_CHARACTERS = 300;
const MAX_COMMAND_CHARACTERS = 4000;

/** What a request was for and who asked, with none of a command's arguments. */
export interface RequestLabel {
  headline: string;
  asker: string;
}

export interface AuditOptions {
  /** The setting `log_command_arguments`. */
  logArguments: boolean;
  /** polkit's description of an action, or "" if it is not known. */
  descriptionOf(actionId: string): string;
  onMissed(request: RequestLabel): void;
}

/** What has been logged so far about a request that is still open. */
interface OpenRequest {
  name: string;
  arrivedAt: number;
  state?: State;
  failedAttempts: number;
}

/** Whether the request has ended without the user having noticed it, as far as the agent can tell. */
export function isMissed({ userActed, dismissal, callerLeft }: Request, ageMs: number): boolean {
  if (userActed) return false;
  return dismissal === "timed out" || (callerLeft && ageMs >= MISSED_AFTER_MS);
}

function cut(text: string, maxCharacters: number): string {
  const characters = Array.from(text);
  return characters.length > maxCharacters ? `${characters.slice(0, maxCharacters).join("")}…` : text;
}

function requesterOf({ requester: { name, pid, launchedBy } }: Facts): string {
  const process = `${name || "unknown"}[${pid}]`;
  return launchedBy ? `${process} from ${launchedBy.name}[${launchedBy.pid}]` : process;
}

function reasonOf({ outcome, problem, dismissal }: Request): string {
  if (outcome !== "denied") return dismissal;
  return problem?.cause || (problem?.code ?? "");
}

export class Auditor {
  private readonly open = new Map<string, OpenRequest>();
  private requestCount = 0;

  constructor(
    private readonly log: Log,
    private readonly options: AuditOptions,
  ) {}

  /** Call this with each change of a queued request. */
  update(request: Request): void {
    const logged = this.open.get(request.handle) ?? this.logArrival(request);
    const { state, failedAttempts, maxAttempts } = request;
    if (state !== logged.state) {
      this.log.debug("polkit.agent", `${logged.name}: ${logged.state ?? "IDLE"} -> ${state}`);
    }
    if (failedAttempts > logged.failedAttempts) {
      this.log.write("notice", `${logged.name}: attempt ${failedAttempts} of ${maxAttempts} failed`);
    }
    logged.state = state;
    logged.failedAttempts = failedAttempts;
    if (request.outcome) this.logEnd(request, logged);
  }

  /** Records a request from a muted program, which never reaches the queue. */
  muted(facts: Facts, asker: string): void {
    this.writeRecord("A request", facts, {
      headline: this.actionHeadline(facts),
      asker,
      outcome: "dismissed",
      attempts: 0,
      reason: "muted",
    });
  }

  private logArrival(request: Request): OpenRequest {
    this.requestCount++;
    const logged = { name: `Request ${this.requestCount}`, arrivedAt: now(), failedAttempts: 0 };
    this.open.set(request.handle, logged);
    this.log.write("info", `${logged.name}: ${requesterOf(request)} asks for ${request.actionId}`);
    this.log.debug("polkit.sensitive", `${logged.name}: command ${commandLine(request.requester.command)}`);
    return logged;
  }

  private logEnd(request: Request, { name, arrivedAt }: OpenRequest): void {
    this.open.delete(request.handle);
    const { summary, outcome } = request;
    // A request that ends before its identities are known has no summary yet.
    const headline = summary?.short_headline || this.actionHeadline(request);
    const asker = summary?.asker || request.requester.name || "unknown";
    const missed = isMissed(request, now() - arrivedAt);
    this.writeRecord(name, request, {
      kept_seconds: summary?.kept_seconds || "",
      headline,
      as_user: summary?.as_user ?? "",
      warnings: summary?.warnings.map(({ code }) => code).join() ?? "",
      asker,
      identity: request.identity?.name ?? "",
      outcome: outcome ?? "",
      attempts: request.failedAttempts + (outcome === "granted" ? 1 : 0),
      reason: reasonOf(request),
      missed: missed ? "yes" : "",
    });
    if (missed) this.options.onMissed({ headline: cut(headline, MAX_FIELD_CHARACTERS), asker });
  }

  private actionHeadline({ actionId, message }: Facts): string {
    // This message is the agent's own, and holds only an action's description.
    if (actionId === STILL_KEPT) return message;
    return this.options.descriptionOf(actionId) || actionId;
  }

  /** Leaves out each field that is empty. */
  private writeRecord(requestName: string, facts: Facts, details: RecordFields): void {
    const given: RecordFields = { action: facts.actionId, requester: requesterOf(facts), ...details };
    const fields: RecordFields = {};
    for (const [name, value] of Object.entries(given)) {
      if (value !== "") fields[name] = typeof value === "string" ? cut(value, MAX_FIELD_CHARACTERS) : value;
    }
    if (this.options.logArguments && facts.requester.command.length > 0) {
      fields.command = cut(commandLine(facts.requester.command), MAX_COMMAND_CHARACTERS);
    }
    const journalFields = Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [`POLKIT_${name.toUpperCase()}`, value]),
    );
    const level = fields.outcome === "denied" ? "warning" : "notice";
    this.log.write(level, formatRecord(requestName, fields), journalFields);
  }
}
