import * as z from "zod/mini";
import type { Bus } from "../../trusted/polkit/bus.ts";

const LOGIND = "org.freedesktop.login1";
const sessionProperties = z.object({ Id: z.string(), LockedHint: z.boolean() });

export interface Session {
  id: string;
  locked: boolean;
}

/**
 * The session that polkitd will find for this process: its own, or else the user's display session.
 * XDG_SESSION_ID is no use, as a user service may have none or a stale one.
 */
export async function currentSession(bus: Bus): Promise<Session> {
  const endpoint = {
    destination: LOGIND,
    path: "/org/freedesktop/login1/session/auto",
    interface: `${LOGIND}.Session`,
  };
  const { Id, LockedHint } = sessionProperties.parse(await bus.properties(endpoint));
  return { id: Id, locked: LockedHint };
}

/** Logins, logouts, locking and waking from sleep. */
export function watchSessions(bus: Bus, listener: () => void): Promise<void> {
  return bus.watch(`sender='${LOGIND}'`, ({ path }) => path.startsWith("/org/freedesktop/login1"), listener);
}
