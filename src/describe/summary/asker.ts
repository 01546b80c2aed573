// Who asks: the first real program above the shells and wrappers. All of it is the processes' own claim.
import type { Process } from "./process.ts";
import { nameOf, readCommand } from "./programs.ts";

export interface Asker {
  name: string;
  pid: number;
  /** With the pid, this is one process for good. */
  startTime: number;
  /** False where muting it would silence what the user starts by hand. */
  mutable: boolean;
}

/** Commands that pass one request on and end, such as systemctl. Whoever ran them is the one that asks. */
const MESSENGER =
  /ctl$|^(?:[nm]mcli|pk(?:exec|check|con)|run0|systemd-(?:run|inhibit|mount)|gdbus|dbus-send|gio|flatpak)$/;
const MAX_NAME_LENGTH = 60;

const isManager = ({ pid, name }: Process): boolean => pid === 1 || name === "systemd";

function isGoBetween({ command }: Process): boolean {
  const reading = readCommand(command);
  return reading.kind === "wrapper" || ("shell" in reading && reading.shell);
}

/** A script's own name, and not its interpreter's. */
export function nameFor({ name, command }: Process): string {
  const reading = readCommand(command);
  const own =
    reading.kind === "script" ? nameOf(reading.script) : reading.kind === "module" ? reading.module : "";
  const characters = Array.from(own || name);
  return characters.length > MAX_NAME_LENGTH
    ? `${characters.slice(0, MAX_NAME_LENGTH).join("")}…`
    : own || name;
}

/** `line` is a process and its ancestors, nearest first. It is read no further than need be. */
export function findAsker(line: Iterable<Process>, firstIsPkexec: boolean): Asker | undefined {
  const passed: Process[] = [];
  let found: Process | undefined;
  for (const process of line) {
    // A script's subshells come and go, and have its command line.
    if (found && (isManager(process) || process.command.join("\0") !== found.command.join("\0"))) break;
    if (isManager(process) && passed.length > 0) break;
    const isMessenger = passed.length === 0 && (firstIsPkexec || MESSENGER.test(process.name));
    if (!found && (isMessenger || isGoBetween(process))) passed.push(process);
    else found = process;
  }
  // An orphan's parent is the service manager, which has asked for nothing.
  const asker = found ?? passed.at(-1);
  if (!asker) return undefined;
  const typedByHand = passed.some(({ command }) => readCommand(command).kind === "bare");
  const hostsTerminal = passed.some(({ terminal }) => terminal !== 0 && terminal !== asker.terminal);
  return {
    name: nameFor(asker),
    pid: asker.pid,
    startTime: asker.startTime,
    mutable: found !== undefined && !isManager(found) && !typedByHand && !hostsTerminal,
  };
}
