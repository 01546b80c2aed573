import { emitKeypressEvents, type Key } from "node:readline";

export interface KeyHandlers {
  text(text: string): void;
  erase(all: boolean): void;
  enter(): void;
  tab(): void;
  interrupt(): void;
  focus(focused: boolean): void;
}

const REPORT_FOCUS = { on: "\x1b[?1004h", off: "\x1b[?1004l" };
const FOCUS = new Map([
  ["\x1b[I", true],
  ["\x1b[O", false],
]);

/** Reads the terminal without echo, and restores it however the process ends. Returns a function that stops. */
export function readKeys(handlers: KeyHandlers): () => void {
  const { stdin } = process;
  const asksFocus = process.stdout.isTTY && process.env.TERM !== "dumb";
  const restore = (): void => {
    if (stdin.isRaw && asksFocus) process.stdout.write(REPORT_FOCUS.off);
    stdin.setRawMode(false).pause();
  };
  process.on("exit", restore);
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT"]) process.on(signal, () => process.exit(1));

  emitKeypressEvents(stdin);
  stdin.setRawMode(true).on("keypress", (text: string | undefined, { name, ctrl, sequence = "" }: Key) => {
    const focused = FOCUS.get(sequence);
    if (focused !== undefined) handlers.focus(focused);
    else if (name === "return" || name === "enter") handlers.enter();
    else if (name === "tab") handlers.tab();
    else if (name === "backspace" || (ctrl && name === "u")) handlers.erase(name === "u");
    else if (ctrl && (name === "c" || name === "d")) handlers.interrupt();
    else if (text && !/\p{Cc}/u.test(text)) handlers.text(text);
  });
  if (asksFocus) process.stdout.write(REPORT_FOCUS.on);
  return restore;
}
