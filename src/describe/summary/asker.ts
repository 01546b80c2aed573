// Who asks: the first real program above the shells and wrappers. A process chooses its own name, so this is only a claim.
import { isOwnSudoProcess } from "../sudo-command-line.ts";
import type { Process } from "./process.ts";
import { nameOf, readCommand } from "./programs.ts";

export interface Asker {
  name: string;
  pid: number;
  /** A pid can be reused. Together with the start time it names one process. */
  startTime: number;
  /** False where muting it would silence what the user starts by hand. */
  mutable: boolean;
}

/** Commands that pass one request on and end, such as systemctl. The program that has run them is the asker. */
const MESSENGER =
  /ctl$|^(?:[nm]mcli|pk(?:exec|check|con)|run0|systemd-(?:run|inhibit|mount)|gdbus|dbus-send|gio|flatpak)$/;
const MAX_NAME_LENGTH = 60;

const isManager = ({ pid, name }: Process): boolean => pid === 1 || name === "systemd";

/** A shell, a wrapper such as `timeout`, or our own `sudo`. It asks only on behalf of its parent. */
function isGoBetween({ command }: Process): boolean {
  if (isOwnSudoProcess(command)) return true;
  const reading = readCommand(command);
  return reading.kind === "wrapper" || ("shell" in reading && reading.shell);
}

/** The name of the script or module that an interpreter runs, or else the process's own. */
export function nameFor({ name, command }: Process): string {
  const reading = readCommand(command);
  let shown = name;
  if (reading.kind === "script") shown = nameOf(reading.script) || name;
  if (reading.kind === "module") shown = reading.module;
  const characters = Array.from(shown);
  return characters.length > MAX_NAME_LENGTH ? `${characters.slice(0, MAX_NAME_LENGTH).join("")}…` : shown;
}

/** `line` is a process and its ancestors, nearest first. It is read no further than need be. */
export function findAsker(line: Iterable<Process>, firstIsPkexec: boolean): Asker | undefined {
  const passed: Process[] = [];
  let found: Process | undefined;
  for (const process of line) {
    // A script's subshells have its command line and are short-lived, so the topmost process with that line is taken.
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
