import { spawn } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { visible } from "../../base/text/display.ts";
import { DISPLAY_VARIABLES } from "../../desktop/dialog/display.ts";
import { statusSocketPath } from "../../trusted/ipc/paths.ts";
import { isInstalled } from "../install/installed.ts";
import { SERVICE, SOCKET, succeeds, systemctl } from "../install/systemctl.ts";
import { markInSession, stopInSession } from "../start/marker.ts";
import { planStart } from "../start/plan.ts";
import { findSituation } from "../start/situation.ts";
import { askStatus } from "../terminal/connect.ts";
import { PROGRAM } from "./commands.ts";

async function report(): Promise<number> {
  const { registered, detail } = await askStatus("status");
  console.log(`${visible(detail)}.${registered ? "" : ` See "${PROGRAM} doctor".`}`);
  return registered ? 0 : 1;
}

function startService(restart: boolean): void {
  systemctl("import-environment", ...DISPLAY_VARIABLES.filter((name) => process.env[name]));
  // Variables that this compositor has not set are an earlier one's. DISPLAY and XAUTHORITY stay, since a separate
  // Xwayland may have exported them.
  const stale = DISPLAY_VARIABLES.filter(
    (name) => !process.env[name] && !/^(DISPLAY|XAUTHORITY)$/.test(name),
  );
  if (stale.length > 0) systemctl("unset-environment", ...stale);
  systemctl(restart ? "restart" : "start", SERVICE);
}

/** The agent would inherit the compositor's output, which often goes nowhere, so its log is sent to the journal. */
function openJournal(): Socket | undefined {
  if (!existsSync("/run/systemd/journal/stdout")) return undefined;
  const cat = spawn("systemd-cat", ["--identifier", PROGRAM], { stdio: ["pipe", "ignore", "ignore"] });
  cat.on("error", () => undefined).unref();
  const { pid, stdin } = cat;
  return pid && stdin instanceof Socket ? stdin.on("error", () => undefined).unref() : undefined;
}

async function runInSession(session: string, ownSockets?: string): Promise<number> {
  markInSession(ownSockets);
  if (!ownSockets && succeeds("cat", SERVICE)) {
    systemctl("stop", SOCKET, SERVICE);
    process.on("exit", () => {
      if (succeeds("is-enabled", SOCKET)) succeeds("start", "--no-block", SOCKET);
    });
  }
  if (!isInstalled()) console.log(`The service is not installed. To have it, run "${PROGRAM} install".`);
  console.log(`The agent runs inside session ${session}, until its display goes.`);
  const journal = openJournal();
  if (journal) console.log(`Its log: journalctl -t ${PROGRAM}`);
  const { runAgent } = await import("./run.ts");
  return runAgent({}, { further: ownSockets, journal });
}

export async function main(): Promise<number> {
  const situation = await findSituation();
  const { session, own } = situation;
  const plan = planStart(situation);
  // A socket that a killed agent has left would keep this login's shell from finding the usual sockets.
  if (!own) rmSync(statusSocketPath(session), { force: true });
  if (plan.action === "service") startService(plan.restart);
  if (plan.action !== "in-session") return report();
  const ownSockets = plan.ownSockets ? session : undefined;
  if (plan.replace) await stopInSession(ownSockets);
  return runInSession(session, ownSockets);
}
