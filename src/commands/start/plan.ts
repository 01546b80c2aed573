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
  /** The agent that listens on the usual sockets. */
  usual?: Running;
  /** The agent that listens on this login's own sockets, whose names end in the session's id. */
  own?: Running;
  /** The login whose display is in the user manager's environment, if that display answers. */
  managerDisplaySession?: string;
}

export type Plan =
  | { action: "nothing" }
  | { action: "service"; restart: boolean }
  | { action: "in-session"; ownSockets: boolean; replace: boolean };

/** Whether the usual sockets belong to another login, so that this one needs its own. */
function anotherLoginIsFirst({
  session,
  display,
  usual,
  managerDisplaySession = session,
}: Situation): boolean {
  if (usual?.session === session) return false;
  // The service can be stopped to free the sockets, unless it draws on another display. Any other agent keeps them.
  if (usual && (usual.startedBy !== "systemd" || (usual.display ?? display) !== display)) return true;
  return managerDisplaySession !== session;
}

export function planStart(situation: Situation): Plan {
  const { session, display, configStamp, serviceFits, usual, own } = situation;
  const serving = own ?? (usual?.session === session ? usual : undefined);
  // A nested compositor reads the same config and runs `start` too, but must not take the agent from the outer one.
  if ((serving?.display ?? display) !== display) return { action: "nothing" };
  if (serving && serving.startedBy !== "systemd") {
    const replace = serving.startedBy === "start" && serving.config_stamp !== configStamp;
    return replace ? { action: "in-session", ownSockets: serving === own, replace } : { action: "nothing" };
  }
  const ownSockets = anotherLoginIsFirst(situation);
  if (ownSockets || !serviceFits) return { action: "in-session", ownSockets, replace: false };
  // Restart only for changed settings, since a restart would dismiss the request of an app that was autostarted.
  return { action: "service", restart: usual !== undefined && usual.config_stamp !== configStamp };
}
