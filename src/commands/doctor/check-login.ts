// Whether the agent serves the login that doctor is run in, and the one that the desktop was started from.
import { resolve } from "node:path";
import { sessionById, type Session } from "../../desktop/login/logind.ts";
import { compositorPid } from "../../desktop/login/sessions.ts";
import type { Status } from "../../trusted/ipc/protocol.ts";
import { Bus } from "../../trusted/polkit/bus.ts";
import { autostartRemedy } from "../install/autostart.ts";
import { environmentOf } from "./running-shell.ts";
import { fault, warning, type Verdict } from "./verdict.ts";

/**
 * uwsm and niri-session run the compositor under the user manager, outside every session. Only its XDG_SESSION_ID
 * then tells which login it belongs to. The environment of a compositor that has capabilities can't be read, but
 * the programs that it starts inherit that variable.
 */
async function desktopSessionId(display: string, isOwnDisplay: boolean): Promise<string | undefined> {
  const pid = await compositorPid(resolve(process.env.XDG_RUNTIME_DIR ?? "/", display));
  const ofCompositor = pid === undefined ? undefined : environmentOf(Number(pid)).XDG_SESSION_ID;
  return ofCompositor ?? (isOwnDisplay ? process.env.XDG_SESSION_ID : undefined);
}

/** XDG_SESSION_ID can be left over from a login that has ended. */
async function isOpen(sessionId: string): Promise<boolean> {
  const bus = new Bus(() => undefined);
  try {
    return !(await sessionById(bus, sessionId)).closing;
  } catch {
    return false;
  } finally {
    bus.close();
  }
}

/** `start` can't help here: under the user manager, polkitd gives it the same older login as the service. */
async function olderLogin(served: string, display: string, here?: string): Promise<Verdict | undefined> {
  const desktop = await desktopSessionId(display, here === display);
  if (!desktop || desktop === served || !(await isOpen(desktop))) return undefined;
  return warning(
    `the desktop belongs to session ${desktop}, but the agent serves the older session ${served}, ` +
      `whose prompts therefore appear on the desktop too`,
    `Log out of the older login, or run: loginctl terminate-session ${served}\n` +
      `A desktop that a display manager starts never has this problem.`,
  );
}

/** Gives no verdict where all is well, or where that can't be told. `here` is the display of doctor's own environment. */
export async function checkLogin(
  own: Session | undefined,
  status: Status | undefined,
  here: string | undefined,
): Promise<Verdict | undefined> {
  if (!own || !status?.session) return undefined;
  if (status.session === own.id) {
    return status.display && !own.locked ? olderLogin(own.id, status.display, here) : undefined;
  }
  const detail = `this is session ${own.id}, and the agent serves session ${status.session}`;
  if (here) return fault(`${detail}, so this desktop has none`, autostartRemedy());
  return warning(
    detail,
    "Here pkexec and run0 ask in their own terminal. To check a desktop, run doctor in it.",
  );
}
