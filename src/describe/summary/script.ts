// Finds the inline script in a command line, such as the argument of `sh -c`, so that a card can show it as it was written.
import type { Unwrapped } from "./programs.ts";

/** `[...before, text, ...after]` is the whole command line. */
export interface Script {
  before: string[];
  text: string;
  after: string[];
}

/**
 * `words` is the command line as the card shows it, which ends with the unwrapped command.
 * A script that shares its word with an option, as in `python3 -cpass`, is not split off.
 */
export function findScript(words: string[], { command, reading }: Unwrapped): Script | undefined {
  if (reading.kind !== "inline" || reading.code === "") return undefined;
  const inCommand = command.indexOf(reading.code, 1);
  const at = words.length - command.length + inCommand;
  // `run0 -i` and `watch` make a shell command of their arguments, and that command is not among the words.
  const isAmongWords =
    words[at] === reading.code && (inCommand === 1 || words[at - 1] === command[inCommand - 1]);
  if (inCommand < 0 || !isAmongWords) return undefined;
  return { before: words.slice(0, at), text: reading.code, after: words.slice(at + 1) };
}
