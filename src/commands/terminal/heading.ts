// The lines in which the terminal prompt tells who asks for what.
import type { ToFrontend } from "../../trusted/ipc/protocol.ts";
import { TERMINAL } from "../../describe/language/words.ts";
import { commandLine, prose, visible } from "../../base/text/display.ts";
import { paint } from "./colour.ts";

export type Shown = Omit<Extract<ToFrontend, { type: "show_auth_dialog" }>, "type">;

const LABELS = [TERMINAL.command, TERMINAL.program, TERMINAL.action, TERMINAL.app, TERMINAL.asker];

function row(label: string, value: string): string {
  return `  ${label.padEnd(Math.max(...LABELS.map((other) => other().length)))} ${value}`;
}

export function heading({ message, original_message, requester, action_id, summary }: Shown): string[] {
  const headline = summary?.headline ?? message;
  const { pid, launched_by: launcher } = requester;
  const name = visible(requester.name);
  const cut = requester.truncated ? ` ${TERMINAL.truncated()}` : "";
  return [
    "",
    paint("bold", prose(headline)),
    ...(summary?.asker ? [row(TERMINAL.asker(), TERMINAL.unverified(visible(summary.asker)))] : []),
    row(TERMINAL.command(), visible(commandLine(requester.command)) + cut),
    row(
      TERMINAL.program(),
      launcher ? TERMINAL.launched(name, pid, visible(launcher.name)) : TERMINAL.process(name, pid),
    ),
    row(TERMINAL.action(), visible(action_id)),
    ...(original_message === headline ? [] : [`  ${TERMINAL.original(prose(original_message))}`]),
  ];
}

/** The lines for what may come late, less those that were printed `before`. */
export function lateLines({ requester: { app }, summary }: Shown, before?: Shown): string[] {
  const told = before ? lateLines(before) : [];
  return [
    ...(app ? [row(TERMINAL.app(), TERMINAL.unverified(prose(app.name)))] : []),
    ...(summary?.kept_text ? [`  ${prose(summary.kept_text)}`] : []),
    ...(summary?.warnings ?? []).map(({ text }) => paint("yellow", TERMINAL.warning(prose(text)))),
  ].filter((line) => !told.includes(line));
}

export const warningsIn = (shown: Shown | undefined): number => shown?.summary?.warnings.length ?? 0;

export function identityLine({ identities, identity, summary }: Shown): string {
  const chosen = identities.find(({ uid }) => uid === identity);
  const others = identities.filter((other) => other !== chosen).map(({ name }) => name);
  const who = chosen?.real_name ? `${chosen.real_name} (${chosen.name})` : (chosen?.name ?? "");
  const note = summary && identity !== summary.own_uid ? ` ${TERMINAL.adminPassword()}.` : "";
  return prose(
    TERMINAL.identity(who) + note + (others.length > 0 ? ` ${TERMINAL.others(others.join(", "))}` : ""),
  );
}
