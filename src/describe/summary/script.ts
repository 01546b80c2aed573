// Finds the inline script in a command line, such as the argument of `sh -c`, so that a card can show it as it was written.
import { readCommand } from "./programs.ts";

/** `[...before, text, ...after]` is the whole command line. */
export interface Script {
  before: string[];
  text: string;
  after: string[];
}

/** A command line can hold any number of wrappers, and this runs before the first frame. */
const MAX_WRAPPERS = 16;

/**
 * `words` is the command line as the card shows it, and `command` is the part at its end that will run.
 * A script that shares its word with an option, as in `python3 -cpass`, is not split off.
 */
export function findScript(words: string[], command: string[]): Script | undefined {
  let inner = command;
  let reading = readCommand(inner);
  for (let count = 0; reading.kind === "wrapper" && count < MAX_WRAPPERS; count++) {
    inner = reading.command;
    reading = readCommand(inner);
  }
  if (reading.kind !== "inline" || reading.code === "") return undefined;
  const at = words.length - inner.length + inner.indexOf(reading.code, 1);
  if (words[at] !== reading.code) return undefined;
  return { before: words.slice(0, at), text: reading.code, after: words.slice(at + 1) };
}
