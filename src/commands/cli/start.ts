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
  // An earlier compositor's. X11's two stay: an Xwayland of its own may have put them there.
  const stale = DISPLAY_VARIABLES.filter(
    (name) => !process.env[name] && !/^(DISPLAY|XAUTHORITY)$/.test(name),
  );
  if (stale.length > 0) systemctl("unset-environment", ...stale);
  systemctl(restart ? "restart" : "start", SERVICE);
}

/** A compositor's output often goes nowhere, and the record of each request must not. */
function openJournal(): Socket | undefined {
  if (!existsSync("/run/systemd/journal/stdout")) return undefined;
  const cat = spawn("systemd-cat", ["--identifier", PROGRAM], { stdio: ["pipe", "ignore", "ignore"] });
  cat.on("error", () => undefined).unref();
  const { pid, stdin } = cat;
  return pid && stdin instanceof Socket ? stdin.on("error", () => undefined).unref() : undefined;
}

async function runInSession(session: string, further?: string): Promise<number> {
  markInSession(further);
  if (!further && succeeds("cat", SERVICE)) {
    systemctl("stop", SOCKET, SERVICE);
    process.on("exit", () => succeeds("is-enabled", SOCKET) && succeeds("start", "--no-block", SOCKET));
  }
  if (!isInstalled()) console.log(`The service is not installed. To have it, run "${PROGRAM} install".`);
  console.log(`The agent runs inside session ${session}, until its display goes.`);
  const journal = openJournal();
  if (journal) console.log(`Its log: journalctl -t ${PROGRAM}`);
  const { runAgent } = await import("./run.ts");
  return runAgent({}, { further, journal });
}

export async function main(): Promise<number> {
  const situation = await findSituation();
  const { session, own } = situation;
  const plan = planStart(situation);
  // Left by an agent that was killed, it would draw this login's shell away from the next one.
  if (!own) rmSync(statusSocketPath(session), { force: true });
  if (plan.action === "service") startService(plan.restart);
  if (plan.action !== "in-session") return report();
  const further = plan.further ? session : undefined;
  if (plan.replace) await stopInSession(further);
  return runInSession(session, further);
}
