// The lines in which the terminal prompt tells who asks for what.
import type { ToFrontend } from "../../trusted/ipc/protocol.ts";
import { TERMINAL } from "../../describe/language/words.ts";
import { commandLine, prose, visible } from "../../base/text/display.ts";
import { paint } from "./colour.ts";

export type Shown = Omit<Extract<ToFrontend, { type: "show_auth_dialog" }>, "type">;

const LABELS = [TERMINAL.command, TERMINAL.program, TERMINAL.action, TERMINAL.app];

function row(label: string, value: string): string {
  return `  ${label.padEnd(Math.max(...LABELS.map((other) => other().length)))} ${value}`;
}

export function heading({ message, original_message, requester, action_id }: Shown): string[] {
  const { pid, launched_by: launcher } = requester;
  const name = visible(requester.name);
  const cut = requester.truncated ? ` ${TERMINAL.truncated()}` : "";
  return [
    "",
    paint("bold", prose(message)),
    row(TERMINAL.command(), visible(commandLine(requester.command)) + cut),
    row(
      TERMINAL.program(),
      launcher ? TERMINAL.launched(name, pid, visible(launcher.name)) : TERMINAL.process(name, pid),
    ),
    row(TERMINAL.action(), visible(action_id)),
    ...(original_message === message ? [] : [`  ${TERMINAL.original(prose(original_message))}`]),
  ];
}

export function appLine({ requester: { app } }: Shown): string[] {
  return app ? [row(TERMINAL.app(), TERMINAL.unverified(prose(app.name)))] : [];
}

export function identityLine({ identities, identity }: Shown): string {
  const chosen = identities.find(({ uid }) => uid === identity);
  const others = identities.filter((other) => other !== chosen).map(({ name }) => name);
  const who = chosen?.real_name ? `${chosen.real_name} (${chosen.name})` : (chosen?.name ?? "");
  return prose(TERMINAL.identity(who) + (others.length > 0 ? ` ${TERMINAL.others(others.join(", "))}` : ""));
}
