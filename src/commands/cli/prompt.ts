import { readKeys } from "../terminal/keyboard.ts";
import { TerminalFrontend } from "../terminal/terminal.ts";
import { connectAsFrontend } from "../terminal/connect.ts";
import { TERMINAL } from "../../describe/language/words.ts";
import type { Invocation } from "./commands.ts";

export async function main({ flags }: Invocation): Promise<number> {
  // This is checked before connecting, since a frontend that can't take an answer must not displace the bundled dialog.
  if (!process.stdin.isTTY) throw new Error(TERMINAL.needsTerminal());
  const connection = await connectAsFrontend();
  const terminal = new TerminalFrontend(
    (message) => connection.send(message),
    () => process.exit(0),
  );
  const stopReading = readKeys(terminal);
  console.log(TERMINAL.waiting());

  for await (const message of connection.messages) {
    terminal.receive(message);
    if (flags.once && message.type === "authorization_result") {
      // The connection is closed first, so that the next request does not wait for this terminal.
      connection.close();
      await terminal.typingPaused();
      stopReading();
      return message.authorized ? 0 : 1;
    }
  }
  await terminal.typingPaused();
  throw new Error(TERMINAL.stopped());
}
