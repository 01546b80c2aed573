import { spawnSync } from "node:child_process";
import { existsSync, lstatSync } from "node:fs";
import { checkFolder } from "../../trusted/ipc/listen.ts";
import { frontendSocketPath, socketFolder, statusSocketPath } from "../../trusted/ipc/paths.ts";
import type { Status } from "../../trusted/ipc/protocol.ts";
import { configPath, type LoadedConfig } from "../../base/config/config.ts";
import { liveDisplay, managerDisplay } from "../../desktop/dialog/display.ts";
import { plural, visible } from "../../base/text/display.ts";
import { autostartRemedy, lacksAutostart } from "../install/autostart.ts";
import { isInstalled } from "../install/installed.ts";
import { inSessionPid } from "../start/marker.ts";
import { fault, ok, warning, type Verdict } from "./verdict.ts";

const RESTART = "Run: systemctl --user restart quickshell-polkit-agent.socket quickshell-polkit-agent";

export function checkSockets(ownSockets?: string): Verdict {
  const modes = new Map([
    [socketFolder(), 0o700],
    [frontendSocketPath(ownSockets), 0o600],
    [statusSocketPath(ownSockets), 0o600],
  ]);
  for (const [path, wanted] of modes) {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats)
      return fault(
        `${path} does not exist`,
        isInstalled() ? RESTART : "Run: quickshell-polkit-agent install",
      );
    if (path === socketFolder()) checkFolder(path);
    else if (!stats.isSocket()) return fault(`${path} is not a socket`, `Remove it. ${RESTART}`);
    const mode = stats.mode & 0o777;
    if (mode !== wanted)
      return fault(`${path} has mode ${mode.toString(8)}`, `Run: chmod ${wanted.toString(8)} ${path}`);
  }
  return ok(`${frontendSocketPath(ownSockets)}, for you alone`);
}

export function quickshellVersion(): string | undefined {
  const { status, stdout } = spawnSync("quickshell", ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.split(/[,(\n]/)[0]?.trim() : undefined;
}

/** What only the bundled dialog needs is a fault only if no other frontend would show a prompt. */
const severity = (status: Status | undefined): typeof fault => (status?.frontends ? warning : fault);

export function checkQuickshell(version: string | undefined, status: Status | undefined): Verdict {
  if (version) return ok(version);
  return severity(status)("quickshell is not on PATH, or does not run", "Install Quickshell 0.3 or later.");
}

export function checkFrontends(status: Status | undefined, bundledWorks: boolean): Verdict {
  if (status?.frontends) return ok(`${plural(status.frontends, "frontend")} connected`);
  if (bundledWorks) return ok("none is connected, so the bundled dialog will be used");
  return fault(
    "none is connected and the bundled dialog is off or can't run, so apps' requests are denied",
    'Add PolkitDialog to your shell, run "quickshell-polkit-agent prompt", or set bundled_dialog = true.',
  );
}

/** `here` is the display of doctor's own environment, if that answers. */
export async function checkDisplay(
  status: Status | undefined,
  here: string | undefined,
  ownSockets?: string,
): Promise<Verdict> {
  if (status?.display && inSessionPid(ownSockets))
    return ok(`${status.display}, for an agent inside session ${status.session ?? ""}`);
  const manager = await managerDisplay();
  const where = manager ? "the user manager" : "this environment";
  const display = await liveDisplay(manager ?? process.env);
  if (display && !(here && status?.standing === "no_display")) {
    const found = `${display.env.WAYLAND_DISPLAY ? "WAYLAND_DISPLAY" : "DISPLAY"}=${display.name} in ${where}`;
    if (!lacksAutostart()) return ok(found);
    return warning(`${found}, but no line that starts the agent at login was found`, autostartRemedy());
  }
  if (status && !here) return ok("there is none here, as on a console or over SSH");
  return severity(status)(
    `${where} has no working WAYLAND_DISPLAY, so the bundled dialog can't appear`,
    autostartRemedy(),
  );
}

/** A fault's detail has a line for each problem, followed by the line of the config file that causes it. */
export function checkConfig(
  { problems, badLines, stamp }: LoadedConfig,
  status: Status | undefined,
  ownSockets?: string,
): Verdict {
  const restart =
    status && inSessionPid(ownSockets)
      ? "setsid -f quickshell-polkit-agent start"
      : "systemctl --user restart quickshell-polkit-agent";
  const changed =
    (status?.config_stamp ?? stamp) === stamp ? [] : [`${configPath()} has changed since the agent read it`];
  if (problems.length > 0) {
    const lines = problems.flatMap((problem, at) =>
      badLines[at] ? [problem, `    ${badLines[at]}`] : [problem],
    );
    return fault([...lines, ...changed].map(visible).join("\n"), `Correct the file, then: ${restart}`);
  }
  if (changed[0]) return warning(changed[0], `Run: ${restart}`);
  return ok(existsSync(configPath()) ? configPath() : "no file, so the defaults apply");
}
