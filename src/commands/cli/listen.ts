import { setTimeout as sleep } from "node:timers/promises";
import { FORMATS } from "../terminal/status-text.ts";
import { connectToStatus, STOPPED } from "../terminal/connect.ts";
import { statusSocketPath } from "../../trusted/ipc/paths.ts";
import type { Status } from "../../trusted/ipc/protocol.ts";
import type { Invocation } from "./commands.ts";

const FIRST_RETRY_MS = 50;
const SLOWEST_RETRY_MS = 2000;

export async function main({ flags }: Invocation): Promise<number> {
  const format = FORMATS[(flags.format ?? "json") as keyof typeof FORMATS];
  let last: string | undefined;
  function print(status: Status): void {
    const line = format(status);
    if (line !== last) process.stdout.write(`${line}\n`);
    last = line;
  }

  statusSocketPath(); // Throws now if there is no place to wait at.
  for (let delay = FIRST_RETRY_MS; ; delay = Math.min(delay * 2, SLOWEST_RETRY_MS)) {
    const connection = await connectToStatus().catch((error: unknown) => {
      if (last === undefined && !flags.wait) throw error;
    });
    for await (const message of connection?.messages ?? []) {
      if (message.type !== "status") continue;
      print(message);
      delay = FIRST_RETRY_MS;
    }
    print(STOPPED);
    await sleep(delay);
  }
}
