import * as z from "zod/mini";
import type { Bus } from "../../trusted/polkit/bus.ts";

const LOGIND = "org.freedesktop.login1";
const ROOT = "/org/freedesktop/login1";
const sessionProperties = z.object({
  Id: z.string(),
  LockedHint: z.boolean(),
  Type: z.string(),
  State: z.string(),
});
const userProperties = z.object({ Display: z.tuple([z.string(), z.string()]) });

export interface Session {
  id: string;
  locked: boolean;
  /** A display manager sets the session's type at login. A compositor sets it for as long as it holds the seat. */
  graphical: boolean;
  closing: boolean;
}

async function sessionAt(bus: Bus, path: string): Promise<Session> {
  const properties = await bus.properties({ destination: LOGIND, path, interface: `${LOGIND}.Session` });
  const { Id, LockedHint, Type, State } = sessionProperties.parse(properties);
  return {
    id: Id,
    locked: LockedHint,
    graphical: Type === "wayland" || Type === "x11",
    closing: State === "closing",
  };
}

/**
 * The session that polkitd will find for this process: its own, or else the user's display session.
 * XDG_SESSION_ID is no use, as a user service may have none or a stale one.
 */
export function currentSession(bus: Bus): Promise<Session> {
  return sessionAt(bus, `${ROOT}/session/auto`);
}

export async function sessionById(bus: Bus, id: string): Promise<Session> {
  const manager = { destination: LOGIND, path: ROOT, interface: `${LOGIND}.Manager` };
  const [path] = await bus.call(manager, "GetSession", "s", [id]);
  return sessionAt(bus, String(path));
}

/** The one session that a user service can register for: the oldest graphical login, or else the oldest text login. */
export async function displaySessionId(bus: Bus): Promise<string> {
  const user = { destination: LOGIND, path: `${ROOT}/user/self`, interface: `${LOGIND}.User` };
  return userProperties.parse(await bus.properties(user)).Display[0];
}

/** Calls the listener on each login, logout, lock and wake from sleep. */
export function watchSessions(bus: Bus, listener: () => void): Promise<void> {
  return bus.watch(`sender='${LOGIND}'`, ({ path }) => path.startsWith(ROOT), listener);
}
