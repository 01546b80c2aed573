import { commandLine } from "../text/display.ts";
import type { Facts } from "../auth/types.ts";

const ACTION = "org.freedesktop.systemd1.manage-units";
const LONG_WITH_VALUE =
  "machine unit property description slice user group nice chdir setenv background shell-prompt-prefix lightweight area".split(
    " ",
  );
/** The whole command is shown beside the message. */
const MAX_LENGTH = 200;

function valueFollows(option: string): boolean {
  if (!option.startsWith("--")) return /^-[^ugD]*[ugD]$/.test(option);
  // getopt accepts any unambiguous start of a long option.
  return LONG_WITH_VALUE.some((name) => name.startsWith(option.slice(2)));
}

function commandOf(args: string[]): string[] {
  let at = 0;
  for (let word; (word = args[at])?.startsWith("-"); at += valueFollows(word) ? 2 : 1) {
    if (word === "--") return args.slice(at + 1);
    // A property can run a command of its own, so the options are part of what is asked.
    if (word.startsWith("--pr")) return args;
  }
  return args.slice(at);
}

/** systemd's message for run0 names only a unit. This one names the command, in place of `%1`. */
export function run0Message({ actionId, message, requester }: Facts, template: string): string {
  if (actionId !== ACTION || requester.name !== "run0") return message;
  const command = commandLine(commandOf(requester.command.slice(1))) || "a shell";
  const short = command.length > MAX_LENGTH ? `${command.slice(0, MAX_LENGTH)}…` : command;
  return template.replaceAll("%1", () => short);
}
