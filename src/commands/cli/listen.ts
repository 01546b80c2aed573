import { existsSync, watch, type FSWatcher } from "node:fs";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FORMATS } from "../terminal/status-text.ts";
import { connectToStatus, STOPPED } from "../terminal/connect.ts";
import { errorText } from "../../base/text/display.ts";
import { ownSessionId } from "../../desktop/login/sessions.ts";
import { isInstalled } from "../install/installed.ts";
import { socketFolder, statusSocketPath } from "../../trusted/ipc/paths.ts";
import type { Status } from "../../trusted/ipc/protocol.ts";
import type { Invocation } from "./commands.ts";

const FIRST_RETRY_MS = 50;
const SLOWEST_RETRY_MS = 2000;

/**
 * In a second graphical login, the bar may start before that login's agent, and so connect to the first login's.
 * This calls `act` when the socket of this login's own agent appears.
 */
function whenOwnAgentComes(act: () => void): FSWatcher | undefined {
  const own = statusSocketPath(ownSessionId());
  try {
    return watch(socketFolder(), (_, name) => {
      if (name === basename(own) && own !== statusSocketPath() && existsSync(own)) act();
    });
  } catch {
    return undefined;
  }
}

export async function main({ flags }: Invocation): Promise<number> {
  const format = FORMATS[(flags.format ?? "json") as keyof typeof FORMATS];
  let last: string | undefined;
  function print(status: Status): void {
    const line = format(status);
    if (line !== last) process.stdout.write(`${line}\n`);
    last = line;
  }

  // This throws if XDG_RUNTIME_DIR is not set, where waiting for a socket would never end.
  statusSocketPath();
  for (let delay = FIRST_RETRY_MS; ; delay = Math.min(delay * 2, SLOWEST_RETRY_MS)) {
    const watcher = whenOwnAgentComes(() => void connecting.then((stale) => stale?.close()));
    const connecting = connectToStatus().catch((error: unknown) => {
      // Only a failure of the very first connection is reported. After that, the agent is expected to come back.
      if (last !== undefined) return undefined;
      if (!flags.wait) throw error;
      if (!isInstalled()) console.error(errorText(error));
      return undefined;
    });
    const connection = await connecting;
    for await (const message of connection?.messages ?? []) {
      if (message.type !== "status") continue;
      print(message);
      delay = FIRST_RETRY_MS;
    }
    watcher?.close();
    print(STOPPED);
    await sleep(delay);
  }
}
