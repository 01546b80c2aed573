// Turns an audit record of any release into what `history` prints.
import { prose, visible } from "../../base/text/display.ts";
import { parseRecord } from "../../describe/audit-record.ts";
import { paint } from "../terminal/colour.ts";
import type { JournalLine } from "./journal.ts";

/** One line of `history --json`. docs/history.md explains each field. */
export interface PastRequest {
  time: string;
  outcome: string;
  headline: string;
  asker: string;
  action_id: string;
  missed: boolean;
  reason: string | null;
  command: string | null;
}

/** A record's `requester`, such as "pkexec[12] from bash[9]". */
const REQUESTER = /^(.*?)\[\d+\](?: from (.*)\[\d+\])?$/s;
const OUTCOME_WIDTH = "dismissed".length;
const OUTCOME_STYLES = new Map<string, Parameters<typeof paint>[0]>([
  ["granted", "green"],
  ["denied", "red"],
  ["missed", "yellow"],
]);

/** Records from before 3.0.0 name no asker. pkexec only passes a request on, so its parent is the one that asked. */
function askerFromRequester(requester: string): string {
  const [, name = "unknown", parent] = REQUESTER.exec(requester) ?? [];
  return name === "pkexec" ? (parent ?? name) : name;
}

/** Undefined for a line that is no audit record. Invisible characters in every text are spelled out. */
export function pastRequestOf({ time, message }: JournalLine): PastRequest | undefined {
  const fields = parseRecord(message);
  const actionId = fields?.get("action");
  if (!fields || actionId === undefined) return undefined;
  const reason = fields.get("reason");
  const command = fields.get("command");
  return {
    time: time.toISOString(),
    outcome: prose(fields.get("outcome") ?? "unknown"),
    // Before 3.1.0, only some records of pkexec and run0 had a headline.
    headline: prose(fields.get("headline") ?? actionId),
    asker: prose(fields.get("asker") ?? askerFromRequester(fields.get("requester") ?? "")),
    action_id: prose(actionId),
    missed: fields.has("missed"),
    reason: reason === undefined ? null : prose(reason),
    command: command === undefined ? null : visible(command),
  };
}

/** Such as "2026-01-31 14:05", in the local time zone. */
function localTime(time: Date): string {
  const shifted = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 16).replace("T", " ");
}

export function forPeople(request: PastRequest): string {
  const outcome = request.missed ? "missed" : request.outcome;
  const columns = [
    localTime(new Date(request.time)),
    paint(OUTCOME_STYLES.get(outcome) ?? "dim", outcome.padEnd(OUTCOME_WIDTH)),
    request.headline,
    paint("dim", `(asked by ${request.asker})`),
  ];
  if (request.command !== null) columns.push(`$ ${request.command}`);
  return columns.join("  ");
}
