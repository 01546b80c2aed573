import { emitKeypressEvents, type Key } from "node:readline";
import type { Erasure } from "./typing.ts";

export interface KeyHandlers {
  text(text: string): void;
  erase(what: Erasure): void;
  enter(): void;
  tab(): void;
  escape(): void;
  /** A keystroke that has no function here, such as an arrow. */
  other(): void;
  interrupt(): void;
  focus(focused: boolean): void;
}

/** Asks the terminal to report its focus, and to mark what is pasted. */
const REPORTS = { on: "\x1b[?1004;2004h", off: "\x1b[?1004;2004l" };
const PASTE = { start: "\x1b[200~", end: "\x1b[201~" };
const FOCUS = new Map([
  ["\x1b[I", true],
  ["\x1b[O", false],
]);
const ERASURES = new Map<string, Erasure>([
  ["\x7f", "character"],
  ["\b", "character"],
  ["\x17", "word"],
  ["\x1b\x7f", "word"],
  ["\x15", "line"],
]);

/** Returns a listener for readline's keystrokes. Of a paste it takes only the first line's text, and never an Enter. */
export function keyDecoder(handlers: KeyHandlers): (text: string | undefined, key: Key) => void {
  let paste: "none" | "first line" | "further lines" = "none";
  return (text, { name, ctrl, sequence = "" }) => {
    const focused = FOCUS.get(sequence);
    const erasure = ERASURES.get(sequence);
    const isEnter = name === "return" || name === "enter";
    const printable = text && !/\p{Cc}/u.test(text);
    if (focused !== undefined) handlers.focus(focused);
    else if (sequence === PASTE.start) paste = "first line";
    else if (sequence === PASTE.end) paste = "none";
    else if (ctrl && (name === "c" || name === "d")) {
      // This also ends a paste whose closing mark never came, which would swallow all input.
      paste = "none";
      handlers.interrupt();
    } else if (paste !== "none") {
      if (isEnter) paste = "further lines";
      else if (paste === "first line" && text && (printable || text === "\t")) handlers.text(text);
    } else if (isEnter) handlers.enter();
    else if (name === "tab") handlers.tab();
    else if (name === "escape") handlers.escape();
    else if (erasure) handlers.erase(erasure);
    else if (printable) handlers.text(text);
    else handlers.other();
  };
}

/** Reads the terminal without echo, and restores it however the process ends. Returns a function that stops reading. */
export function readKeys(handlers: KeyHandlers): () => void {
  const { stdin } = process;
  const asksReports = process.stdout.isTTY && process.env.TERM !== "dumb";
  const restore = (): void => {
    if (stdin.isRaw && asksReports) process.stdout.write(REPORTS.off);
    stdin.setRawMode(false).pause();
  };
  process.on("exit", restore);
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT"]) process.on(signal, () => process.exit(1));

  emitKeypressEvents(stdin);
  stdin.setRawMode(true).on("keypress", keyDecoder(handlers));
  if (asksReports) process.stdout.write(REPORTS.on);
  return restore;
}
