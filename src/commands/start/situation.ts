import { loadConfig } from "../../base/config/config.ts";
import { errorText } from "../../base/text/display.ts";
import { liveDisplay, managerDisplay } from "../../desktop/dialog/display.ts";
import { currentSession, displaySessionId } from "../../desktop/login/logind.ts";
import { Bus } from "../../trusted/polkit/bus.ts";
import { SERVICE, SOCKET, succeeds } from "../install/systemctl.ts";
import { statusAt } from "../terminal/connect.ts";
import { inSessionPid } from "./marker.ts";
import type { Running, Situation } from "./plan.ts";

/** Returns the id of this process's session, and of the one that the service would serve. */
async function askLogind(): Promise<[own: string, ofService: string]> {
  const bus = new Bus(() => undefined);
  try {
    return await Promise.all([currentSession(bus).then(({ id }) => id), displaySessionId(bus)]);
  } catch (error) {
    throw new Error(
      `No login session was found (${errorText(error)}). Run "quickshell-polkit-agent doctor".`,
      { cause: error },
    );
  } finally {
    bus.close();
  }
}

async function runningAt(ownSockets: string | undefined, isService: boolean): Promise<Running | undefined> {
  const status = await statusAt(ownSockets);
  if (!status) return undefined;
  if (isService) return { ...status, startedBy: "systemd" };
  return { ...status, startedBy: inSessionPid(ownSockets) ? "start" : "hand" };
}

function runningAtUsual(): Promise<Running | undefined> {
  // This call removes a marker that has outlived its agent, which would keep the units from starting.
  inSessionPid();
  const isService = succeeds("is-active", SERVICE);
  // Connecting to systemd's socket would start the service before it has been given the display.
  return !isService && succeeds("is-active", SOCKET)
    ? Promise.resolve(undefined)
    : runningAt(undefined, isService);
}

export async function findSituation(): Promise<Situation> {
  const display = await liveDisplay(process.env);
  if (!display)
    throw new Error(
      "Neither WAYLAND_DISPLAY nor DISPLAY names a display that answers. Have your compositor run this.",
    );
  const [session, servicesSession] = await askLogind();
  if ((display.session ?? session) !== session)
    throw new Error(
      `This runs in session ${session}, and ${display.name} is another login's. Have that compositor run it.`,
    );
  const [usual, own, ofManager] = await Promise.all([
    runningAtUsual(),
    runningAt(session, false),
    managerDisplay(),
  ]);
  return {
    session,
    display: display.name,
    configStamp: loadConfig().stamp,
    serviceFits: session === servicesSession && succeeds("cat", SERVICE),
    usual,
    own,
    managerDisplaySession: (await liveDisplay({ WAYLAND_DISPLAY: ofManager?.WAYLAND_DISPLAY }))?.session,
  };
}
