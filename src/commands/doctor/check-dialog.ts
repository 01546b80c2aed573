// Starts the bundled dialog as the agent would, against a socket that sends it no request. So it opens no window.
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { liveDisplay, managerDisplay } from "../../desktop/dialog/display.ts";
import { leftOutIfMinimal } from "../../desktop/dialog/environment.ts";
import { launchBundledShell } from "../../desktop/dialog/launch.ts";
import type { Status } from "../../trusted/ipc/protocol.ts";
import { SERVICE, succeeds, systemctl } from "../install/systemctl.ts";
import { inSessionPid } from "../start/marker.ts";
import { environmentOf } from "./running-shell.ts";
import { fault, ok, warning, type Verdict } from "./verdict.ts";

const PATIENCE_MS = 30_000;

/** Returns why the dialog did not start, or undefined if it did. */
async function tryDialog(
  runtimeFolder: string,
  session: NodeJS.ProcessEnv,
  minimal: boolean,
): Promise<string | undefined> {
  const folder = mkdtempSync(join(runtimeFolder, "quickshell-polkit-doctor-"));
  const path = join(folder, "socket");
  const server = createServer().listen(path);
  try {
    await once(server, "listening");
    return await new Promise((resolve) => {
      const events = { heartbeat: () => undefined, exited: finish };
      const dialog = launchBundledShell(path, events, minimal, Promise.resolve(session));
      const timer = setTimeout(() => finish(`it did not come up in ${PATIENCE_MS / 1000} s`), PATIENCE_MS);
      function finish(failure?: string): void {
        clearTimeout(timer);
        dialog.kill();
        resolve(failure);
      }
      // The dialog says hello once it has loaded.
      server.on("connection", (socket) => socket.on("error", () => undefined).once("data", () => finish()));
    });
  } finally {
    server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

function agentPid(ownSockets: string | undefined): number | undefined {
  const inSession = inSessionPid(ownSockets);
  if (inSession) return inSession;
  return succeeds("is-active", SERVICE) ? Number(systemctl("show", "-P", "MainPID", SERVICE)) : undefined;
}

/** The service's environment differs from a terminal's, and it is the service's that the dialog gets. */
async function agentEnvironment(ownSockets: string | undefined): Promise<NodeJS.ProcessEnv | undefined> {
  const pid = agentPid(ownSockets);
  const ofAgent = pid ? environmentOf(pid) : {};
  const env = ofAgent.PATH ? ofAgent : process.env;
  const link = (await liveDisplay(env)) ?? (await liveDisplay({ ...env, ...(await managerDisplay()) }));
  return link?.env;
}

/** Gives no verdict where there is no display to try the dialog on. */
export async function checkDialog(
  status: Status | undefined,
  ownSockets?: string,
): Promise<Verdict | undefined> {
  const { XDG_RUNTIME_DIR } = process.env;
  if (!XDG_RUNTIME_DIR) return undefined;
  const env = await agentEnvironment(ownSockets);
  if (!env) return undefined;
  const failure = await tryDialog(XDG_RUNTIME_DIR, env, false);
  if (!failure) return ok("the bundled dialog starts");

  const suspects = leftOutIfMinimal(env);
  if (suspects.length > 0 && !(await tryDialog(XDG_RUNTIME_DIR, env, true))) {
    return warning(
      `the bundled dialog starts only at its second try, without ${suspects.join(", ")} (${failure})`,
      "Correct or remove that where your session exports it. Other Qt apps may fail too.",
    );
  }
  // A frontend that is connected may be the dialog itself, which was loaded before the damage.
  const severity = status?.frontends ? warning : fault;
  return severity(
    `the bundled dialog can't start: ${failure}`,
    "Install or rebuild Quickshell 0.3 or later for your Qt. The agent tries again every 30 s.",
  );
}
