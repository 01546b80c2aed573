// What `start` does, given what is running already. No I/O.
import type { Status } from "../../trusted/ipc/protocol.ts";

export interface Running extends Pick<Status, "session" | "display" | "config_stamp"> {
  startedBy: "systemd" | "start" | "hand";
}

export interface Situation {
  session: string;
  display: string;
  configStamp: string;
  /** Whether the service is installed, and polkitd would let it register for this session. */
  serviceFits: boolean;
  /** The agent on the usual sockets, and the one on this login's own. */
  usual?: Running;
  own?: Running;
  /** The login of the display that the user manager knows, while that one answers. */
  managerDisplaySession?: string;
}

export type Plan =
  | { action: "nothing" }
  | { action: "service"; restart: boolean }
  | { action: "in-session"; further: boolean; replace: boolean };

function anotherLoginIsFirst({
  session,
  display,
  usual,
  managerDisplaySession = session,
}: Situation): boolean {
  if (usual?.session === session) return false;
  // The service gives its sockets up unless it draws elsewhere. Any other agent keeps them.
  if (usual && (usual.startedBy !== "systemd" || (usual.display ?? display) !== display)) return true;
  return managerDisplaySession !== session;
}

export function planStart(situation: Situation): Plan {
  const { session, display, configStamp, serviceFits, usual, own } = situation;
  const serving = own ?? (usual?.session === session ? usual : undefined);
  // A compositor nested in this login's own runs the same config.
  if ((serving?.display ?? display) !== display) return { action: "nothing" };
  if (serving && serving.startedBy !== "systemd") {
    const replace = serving.startedBy === "start" && serving.config_stamp !== configStamp;
    return replace ? { action: "in-session", further: serving === own, replace } : { action: "nothing" };
  }
  const further = anotherLoginIsFirst(situation);
  if (further || !serviceFits) return { action: "in-session", further, replace: false };
  // A restart would dismiss the request of an app that was started along with it.
  return { action: "service", restart: usual !== undefined && usual.config_stamp !== configStamp };
}
