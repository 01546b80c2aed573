import { askStatus } from "../terminal/connect.ts";
import { checkRegistered, checkRival } from "../doctor/check-agent.ts";
import { checkBus } from "../doctor/check-bus.ts";
import { copyChecks } from "../doctor/check-copy.ts";
import {
  checkConfig,
  checkDisplay,
  checkFrontends,
  checkQuickshell,
  checkSockets,
  quickshellVersion,
} from "../doctor/check-desktop.ts";
import { checkDialog } from "../doctor/check-dialog.ts";
import { faceChecks } from "../doctor/check-face.ts";
import { lockerChecks } from "../doctor/check-locker.ts";
import { checkLogin } from "../doctor/check-login.ts";
import { paletteChecks } from "../doctor/check-palette.ts";
import { checkAdmin, checkFaillock, checkHelper } from "../doctor/check-pam.ts";
import { checkSandbox } from "../doctor/check-sandbox.ts";
import { fault, type Verdict } from "../doctor/verdict.ts";
import { inSessionPid } from "../start/marker.ts";
import { liveDisplay } from "../../desktop/dialog/display.ts";
import { paint } from "../terminal/colour.ts";
import { loadConfig } from "../../base/config/config.ts";
import { errorText, plural, visible } from "../../base/text/display.ts";
import type { Invocation } from "./commands.ts";

const COLOURS = { ok: "green", warning: "yellow", fault: "red" } as const;
const INDENT = " ".repeat(20);

/** A check that throws becomes a fault, and the other checks still run. */
const failedCheck = (error: unknown): Verdict =>
  fault(errorText(error), "Correct that, and run doctor again.");

function attempt(check: () => Verdict): Verdict {
  try {
    return check();
  } catch (error) {
    return failedCheck(error);
  }
}

async function examine(): Promise<Record<string, Verdict>> {
  const [bus, session] = await checkBus();
  // The id of this login, if it has an agent on sockets of its own.
  const ownSockets =
    session && process.env.XDG_RUNTIME_DIR && inSessionPid(session.id) ? session.id : undefined;
  const here = (await liveDisplay(process.env))?.name;
  // This comes before the status, since asking for that may start the agent, which corrects the sockets' modes.
  const socket = attempt(() => checkSockets(ownSockets));
  const status = await askStatus("status").catch(() => undefined);
  const loaded = loadConfig();
  const version = quickshellVersion();
  const dialog = loaded.config.bundled_dialog
    ? await checkDialog(status, ownSockets).catch(failedCheck)
    : undefined;
  const dialogWorks = loaded.config.bundled_dialog && version !== undefined && dialog?.status !== "fault";
  return {
    ...bus,
    session: (await checkLogin(session, status, here)) ?? bus.session,
    registered: checkRegistered(status),
    rival: attempt(() => checkRival(status)),
    helper: attempt(checkHelper),
    socket,
    frontends: checkFrontends(status, dialogWorks),
    quickshell: checkQuickshell(version, status),
    ...(dialog && { dialog }),
    display: await checkDisplay(status, here, ownSockets),
    config: checkConfig(loaded, status, ownSockets),
    admin: attempt(checkAdmin),
    faillock: attempt(checkFaillock),
    sandbox: attempt(checkSandbox),
    ...faceChecks(loaded.config),
    ...copyChecks(),
    ...(await lockerChecks(status)),
    ...(await paletteChecks(loaded.config)),
  };
}

export async function main({ flags }: Invocation): Promise<number> {
  const checks = Object.entries(await examine()).map(([name, verdict]) => ({ name, ...verdict }));
  const faults = checks.filter(({ status }) => status === "fault").length;
  if (flags.json) {
    console.log(JSON.stringify({ ok: faults === 0, checks }, null, 2));
  } else {
    for (const { name, status, detail, remedy } of checks) {
      const lines = (name === "config" ? detail.split("\n") : [detail]).map(visible);
      console.log(
        `${paint(COLOURS[status], status.padEnd(8))}${name.padEnd(12)}${lines.join(`\n${INDENT}`)}`,
      );
      for (const line of remedy?.split("\n") ?? []) console.log(`${INDENT}${paint("bold", visible(line))}`);
    }
    console.log(faults === 0 ? "\nNo fault found." : `\n${plural(faults, "fault")} found.`);
  }
  return faults === 0 ? 0 : 1;
}
