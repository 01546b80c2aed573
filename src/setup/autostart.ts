import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { configHome } from "../files/xdg.ts";

const START =
  "systemctl --user import-environment WAYLAND_DISPLAY DISPLAY && systemctl --user restart quickshell-polkit-agent";
const HYPRCTL_PATIENCE_MS = 5000;

/** Each of Hyprland's two files takes the other's line for a syntax error. */
const LINES = {
  sway: `exec ${START}`,
  "hyprland.lua": `hl.on("hyprland.start", function() hl.exec_cmd("${START}") end)`,
  "hyprland.conf": `exec-once = ${START}`,
  niri: `spawn-at-startup "sh" "-c" "${START}"`,
};

type HyprlandFile = "hyprland.lua" | "hyprland.conf";

function fileOfRunningHyprland(): HyprlandFile | undefined {
  if (!process.env.HYPRLAND_INSTANCE_SIGNATURE) return undefined;
  const options = { encoding: "utf8", timeout: HYPRCTL_PATIENCE_MS } as const;
  const { error, stdout } = spawnSync("hyprctl", ["-j", "status"], options);
  if (error) return undefined;
  if (/"configProvider": *"lua"/.test(stdout)) return "hyprland.lua";
  // Before 0.55 there is neither this request nor Lua.
  return /"configProvider"|unknown request/.test(stdout) ? "hyprland.conf" : undefined;
}

/** As Hyprland 0.55 chooses: Lua, unless there is only the older file. */
function fileOnDisk(): HyprlandFile {
  const { HYPRLAND_CONFIG, XDG_CONFIG_DIRS = "" } = process.env;
  if (HYPRLAND_CONFIG) return HYPRLAND_CONFIG.endsWith(".lua") ? "hyprland.lua" : "hyprland.conf";
  const folders = [configHome(), join(homedir(), ".config"), ...XDG_CONFIG_DIRS.split(":"), "/etc/xdg"];
  const has = (name: HyprlandFile): boolean =>
    folders.some((folder) => isAbsolute(folder) && existsSync(join(folder, "hypr", name)));
  return !has("hyprland.lua") && has("hyprland.conf") ? "hyprland.conf" : "hyprland.lua";
}

const hyprlandFile = (): HyprlandFile => fileOfRunningHyprland() ?? fileOnDisk();

export function sessionAdvice(): string {
  const file = hyprlandFile();
  const other = file === "hyprland.lua" ? "hyprland.conf" : "hyprland.lua";
  return `Your compositor has not started graphical-session.target, so add this to its config:

    sway      ${LINES.sway}
    Hyprland  ${LINES[file]}
    niri      ${LINES.niri}

That line of Hyprland's is for ${file}. In ${other} it is:

    ${LINES[other]}`;
}

/** How to have this session's compositor hand its display to the user manager and start the agent. */
export function autostartRemedy(): string {
  const { HYPRLAND_INSTANCE_SIGNATURE, NIRI_SOCKET, SWAYSOCK } = process.env;
  if (HYPRLAND_INSTANCE_SIGNATURE) {
    const file = hyprlandFile();
    return `Add to ${file}: ${LINES[file]}`;
  }
  if (NIRI_SOCKET) return `Add to niri's config.kdl: ${LINES.niri}`;
  if (SWAYSOCK) return `Add to sway's config: ${LINES.sway}`;
  return `Have your compositor run: ${START}`;
}
