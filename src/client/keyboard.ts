import { emitKeypressEvents, type Key } from "node:readline";

export interface KeyHandlers {
  text(text: string): void;
  erase(all: boolean): void;
  enter(): void;
  tab(): void;
  interrupt(): void;
}

/** Reads the terminal without echo, and restores it however the process ends. Returns a function that stops. */
export function readKeys(handlers: KeyHandlers): () => void {
  const { stdin } = process;
  const restore = (): void => void stdin.setRawMode(false).pause();
  process.on("exit", restore);
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT"]) process.on(signal, () => process.exit(1));

  emitKeypressEvents(stdin);
  stdin.setRawMode(true).on("keypress", (text: string | undefined, { name, ctrl }: Key) => {
    if (name === "return" || name === "enter") handlers.enter();
    else if (name === "tab") handlers.tab();
    else if (name === "backspace" || (ctrl && name === "u")) handlers.erase(name === "u");
    else if (ctrl && (name === "c" || name === "d")) handlers.interrupt();
    else if (text && !/\p{Cc}/u.test(text)) handlers.text(text);
  });
  return restore;
}
