import { spawnSync } from "node:child_process";
import { existsSync, lstatSync } from "node:fs";
import { checkFolder } from "../../trusted/ipc/listen.ts";
import { frontendSocketPath, socketFolder, statusSocketPath } from "../../trusted/ipc/paths.ts";
import type { Status } from "../../trusted/ipc/protocol.ts";
import { configPath, type LoadedConfig } from "../../base/config/config.ts";
import { managerDisplay, waylandIsUp } from "../../desktop/dialog/display.ts";
import { plural } from "../../base/text/display.ts";
import { autostartRemedy, lacksAutostart } from "../install/autostart.ts";
import { fault, ok, warning, type Verdict } from "./verdict.ts";

const RESTART = "Run: systemctl --user restart quickshell-polkit-agent.socket quickshell-polkit-agent";

export function checkSockets(): Verdict {
  const modes = new Map([
    [socketFolder(), 0o700],
    [frontendSocketPath(), 0o600],
    [statusSocketPath(), 0o600],
  ]);
  for (const [path, wanted] of modes) {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats)
      return fault(`${path} does not exist`, `${RESTART}, or first "quickshell-polkit-agent install".`);
    if (path === socketFolder()) checkFolder(path);
    else if (!stats.isSocket()) return fault(`${path} is not a socket`, `Remove it. ${RESTART}`);
    const mode = stats.mode & 0o777;
    if (mode !== wanted)
      return fault(`${path} has mode ${mode.toString(8)}`, `Run: chmod ${wanted.toString(8)} ${path}`);
  }
  return ok(`${frontendSocketPath()}, for you alone`);
}

export function quickshellVersion(): string | undefined {
  const { status, stdout } = spawnSync("quickshell", ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.split(/[,(\n]/)[0]?.trim() : undefined;
}

/** The bundled dialog's needs are faults only while nothing else would show a prompt. */
const severity = (status: Status | undefined): typeof fault => (status?.frontends ? warning : fault);

export function checkQuickshell(version: string | undefined, status: Status | undefined): Verdict {
  if (version) return ok(version);
  return severity(status)("quickshell is not on PATH, or does not run", "Install Quickshell 0.3 or later.");
}

export function checkFrontends(status: Status | undefined, bundledWorks: boolean): Verdict {
  if (status?.frontends) return ok(`${plural(status.frontends, "frontend")} connected`);
  if (bundledWorks) return ok("none is connected, so the bundled dialog will be used");
  return fault(
    "none is connected and the bundled dialog is off or can't run, so requests are denied",
    'Add PolkitDialog to your shell, run "quickshell-polkit-agent prompt", or set bundled_dialog = true.',
  );
}

export async function checkDisplay(status: Status | undefined): Promise<Verdict> {
  const manager = await managerDisplay();
  const display = manager ?? process.env;
  const where = manager ? "the user manager" : "this environment";
  if (waylandIsUp(display)) {
    const found = `WAYLAND_DISPLAY=${display.WAYLAND_DISPLAY ?? ""} in ${where}`;
    if (!lacksAutostart()) return ok(found);
    return warning(`${found}, but no line that starts the agent at login was found`, autostartRemedy());
  }
  if (display.DISPLAY && !process.env.WAYLAND_DISPLAY) return ok(`DISPLAY=${display.DISPLAY} in ${where}`);
  return severity(status)(
    `${where} has no working WAYLAND_DISPLAY, so the bundled dialog can't appear`,
    autostartRemedy(),
  );
}

export function checkConfig({ problems }: LoadedConfig): Verdict {
  if (problems.length > 0)
    return fault(
      problems.join(" "),
      "Correct the file, then: systemctl --user restart quickshell-polkit-agent",
    );
  return ok(existsSync(configPath()) ? configPath() : "no file, so the defaults apply");
}
