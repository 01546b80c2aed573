import { readKeys } from "../client/keyboard.ts";
import { TerminalFrontend } from "../client/terminal.ts";
import { connectAsFrontend } from "../client/connect.ts";
import type { Invocation } from "./commands.ts";

export async function main({ flags }: Invocation): Promise<number> {
  // Before connecting: a frontend that can't take an answer must not displace the bundled dialog.
  if (!process.stdin.isTTY) throw new Error("prompt needs a terminal, to keep what you type hidden.");
  const connection = await connectAsFrontend();
  const terminal = new TerminalFrontend(
    (message) => connection.send(message),
    () => process.exit(0),
  );
  const stopReading = readKeys(terminal);
  console.log("Waiting for requests. Ctrl-C dismisses one, or exits when there is none.");

  for await (const message of connection.messages) {
    terminal.receive(message);
    if (flags.once && message.type === "authorization_result") {
      await terminal.typingPaused();
      stopReading();
      connection.close();
      return message.authorized ? 0 : 1;
    }
  }
  await terminal.typingPaused();
  throw new Error("The agent has stopped.");
}
