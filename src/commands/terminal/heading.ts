// The lines in which the terminal prompt tells who asks for what. They say what the dialog's card says.
import type { ToFrontend } from "../../trusted/ipc/protocol.ts";
import { TERMINAL } from "../../describe/language/words.ts";
import { commandLine, prose, visible } from "../../base/text/display.ts";
import { commandPassages, scriptPassages, wrap, type Passage, type Row } from "../../base/text/wrap.ts";
import { paint } from "./colour.ts";

export type Shown = Omit<Extract<ToFrontend, { type: "show_auth_dialog" }>, "type">;

const LABELS = [
  TERMINAL.command,
  TERMINAL.folder,
  TERMINAL.program,
  TERMINAL.action,
  TERMINAL.app,
  TERMINAL.asker,
];
const SCRIPT_RULE = "│ ";
const ROW_MARKS: Record<Row["start"], string> = { line: "", wrapped: "↳ ", joined: "… " };
/** The start of a command with more rows than this may have scrolled off the terminal. */
const ROWS_IN_SIGHT = 12;
const MIN_COMMAND_COLUMNS = 16;

/** It errs on the wide side, since a row that the terminal wraps by itself would have no mark. */
function columnsOf(text: string): number {
  const spacing = text.replace(/\p{M}/gu, "");
  return Array.from(spacing).reduce((sum, character) => sum + (character < "\u1100" ? 1 : 2), 0);
}

const labelColumns = (): number => Math.max(...LABELS.map((label) => columnsOf(label())));

function row(label: string, value: string): string {
  return `  ${label}${" ".repeat(labelColumns() - columnsOf(label))} ${value}`;
}

function passagesOf({ requester, summary }: Shown): Passage[] {
  if (typeof summary?.script !== "string")
    return commandPassages(commandLine(summary?.command ?? requester.command));
  const before = commandLine(summary.script_before ?? []);
  return scriptPassages(before, summary.script, commandLine(summary.script_after ?? []));
}

function commandLines(shown: Shown, columns: number): string[] {
  const rows = wrap(passagesOf(shown), {
    width: Math.max(MIN_COMMAND_COLUMNS, columns - columnsOf(row("", ""))),
    scriptIndent: SCRIPT_RULE.length,
    wrapIndent: ROW_MARKS.wrapped.length,
    widthOf: columnsOf,
    show: visible,
  });
  const lines = rows.map(({ text, isScript, start }, at) =>
    row(at === 0 ? TERMINAL.command() : "", (isScript ? SCRIPT_RULE : "") + ROW_MARKS[start] + text),
  );
  if (shown.requester.truncated) lines.push(row("", TERMINAL.truncated()));
  if (rows.length > ROWS_IN_SIGHT) lines.push(paint("yellow", `  ${TERMINAL.commandRows(rows.length)}`));
  return lines;
}

/** The app's name, unless it only repeats the asker's, as "Foot" does "foot". */
function appName({ requester: { app }, summary }: Shown): string | undefined {
  if (!app || app.name.toLowerCase() === summary?.asker.toLowerCase()) return undefined;
  return prose(app.name);
}

function askerLines(shown: Shown): string[] {
  const app = appName(shown);
  const names = [visible(shown.summary?.asker ?? ""), app && TERMINAL.fromApp(app)].filter(Boolean);
  return names.length > 0 ? [row(TERMINAL.asker(), TERMINAL.unverified(names.join(" · ")))] : [];
}

function processLine({ requester: { name, pid, launched_by: launcher } }: Shown): string {
  const process = launcher
    ? TERMINAL.launched(visible(name), pid, visible(launcher.name))
    : TERMINAL.process(visible(name), pid);
  return row(TERMINAL.program(), process);
}

export function heading(shown: Shown, columns = process.stdout.columns || 80): string[] {
  const { message, original_message, action_id, summary } = shown;
  const headline = summary?.headline ?? message;
  const lines = ["", paint("bold", prose(headline)), ...askerLines(shown)];
  if (summary?.show_folder && summary.folder) lines.push(row(TERMINAL.folder(), visible(summary.folder)));
  const below = [processLine(shown), row(TERMINAL.action(), visible(action_id))];
  if (summary?.reason) below.unshift(`  ${TERMINAL.reason(prose(summary.reason))}`);
  // For a script, polkit's message is only a copy with the middle left out.
  if (original_message !== headline && typeof summary?.script !== "string")
    below.push(`  ${TERMINAL.original(prose(original_message))}`);
  return lines.concat(commandLines(shown, columns), below);
}

/** The lines for what may come late, less those that were printed for the request as it was `before`. */
export function lateLines(shown: Shown, before?: Shown): string[] {
  const { summary } = shown;
  const app = appName(shown);
  const lines = [];
  // An app that was known from the start is on the asker's line.
  if (before && app && app !== appName(before)) lines.push(row(TERMINAL.app(), TERMINAL.unverified(app)));
  if (summary?.follows_text) lines.push(`  ${prose(summary.follows_text)}`);
  if (summary?.kept_text) lines.push(`  ${prose(summary.kept_text)}`);
  for (const { text } of summary?.warnings ?? []) lines.push(paint("yellow", TERMINAL.warning(prose(text))));
  const printed = before ? lateLines(before) : [];
  return lines.filter((line) => !printed.includes(line));
}

export const warningsIn = (shown: Shown | undefined): number => shown?.summary?.warnings.length ?? 0;

export function identityLine({ identities, identity, summary }: Shown): string {
  const chosen = identities.find(({ uid }) => uid === identity);
  const others = identities.filter((other) => other !== chosen).map(({ name }) => name);
  const who = chosen?.real_name ? `${chosen.real_name} (${chosen.name})` : (chosen?.name ?? "");
  const sentences = [TERMINAL.identity(who)];
  if (summary && identity !== summary.own_uid) sentences.push(`${TERMINAL.adminPassword()}.`);
  if (others.length > 0) sentences.push(TERMINAL.others(others.join(", ")));
  return prose(sentences.join(" "));
}
