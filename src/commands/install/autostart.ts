// Finds the line that makes a compositor start the agent, and whether the user's config has it.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { extname, isAbsolute, join } from "node:path";
import { readText } from "../../base/files/read.ts";
import { configHome } from "../../base/files/xdg.ts";
import { hasUserManager, succeeds } from "./systemctl.ts";

const HYPRCTL_PATIENCE_MS = 5000;

/** A compositor's PATH often lacks the folder in which `install` puts the command. */
function command(): string {
  const own = ".local/bin/quickshell-polkit-agent";
  return existsSync(join(homedir(), own)) ? `~/${own}` : "quickshell-polkit-agent";
}

/** Hyprland has two config formats, and the line for one is a syntax error in the other. */
function startLines() {
  const program = command();
  return {
    sway: `exec ${program} start`,
    "hyprland.lua": `hl.on("hyprland.start", function() hl.exec_cmd("${program} start") end)`,
    "hyprland.conf": `exec-once = ${program} start`,
    niri: `spawn-at-startup "${program}" "start"`,
  };
}

type HyprlandFile = "hyprland.lua" | "hyprland.conf";

function fileOfRunningHyprland(): HyprlandFile | undefined {
  if (!process.env.HYPRLAND_INSTANCE_SIGNATURE) return undefined;
  const options = { encoding: "utf8", timeout: HYPRCTL_PATIENCE_MS } as const;
  const { error, stdout } = spawnSync("hyprctl", ["-j", "status"], options);
  if (error) return undefined;
  if (/"configProvider": *"lua"/.test(stdout)) return "hyprland.lua";
  // Hyprland before 0.55 does not know the status request, and has no Lua config either.
  return /"configProvider"|unknown request/.test(stdout) ? "hyprland.conf" : undefined;
}

/** Chooses as Hyprland 0.55 does: the Lua file, unless only the older file exists. */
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
  const lines = startLines();
  const file = hyprlandFile();
  const other = file === "hyprland.lua" ? "hyprland.conf" : "hyprland.lua";
  return `Your compositor has not started graphical-session.target, so add this to its config:

    sway      ${lines.sway}
    Hyprland  ${lines[file]}
    niri      ${lines.niri}

That line of Hyprland's is for ${file}. In ${other} it is:

    ${lines[other]}`;
}

interface Compositor {
  folder: string;
  file: string;
  /** The extension of the files that its config may include. */
  suffix: string;
  line: string;
}

function sessionCompositor(): Compositor | undefined {
  const { HYPRLAND_INSTANCE_SIGNATURE, NIRI_SOCKET, SWAYSOCK } = process.env;
  const lines = startLines();
  if (HYPRLAND_INSTANCE_SIGNATURE) {
    const file = hyprlandFile();
    return { folder: "hypr", file, suffix: extname(file), line: lines[file] };
  }
  if (NIRI_SOCKET) return { folder: "niri", file: "niri's config.kdl", suffix: ".kdl", line: lines.niri };
  return SWAYSOCK ? { folder: "sway", file: "sway's config", suffix: "", line: lines.sway } : undefined;
}

/** How to have this session's compositor start the agent. */
export function autostartRemedy(): string {
  const compositor = sessionCompositor();
  return compositor
    ? `Add to ${compositor.file}: ${compositor.line}`
    : `Have your compositor run: ${command()} start`;
}

function filesUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .map((name) => join(folder, name))
      .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  } catch {
    return [];
  }
}

function configStartsAgent({ folder, suffix }: Compositor): boolean {
  // A line has no effect if it is a comment, or if it is written in Hyprland's other format.
  const inactiveLine = suffix === ".lua" ? /^\s*(--|#|exec(-once)?\s*=)/ : /^\s*(#|\/[/-]|hl\.)/;
  return filesUnder(join(configHome(), folder))
    .filter((path) => path.endsWith(suffix))
    .flatMap((path) => readText(path)?.split("\n") ?? [])
    .some((line) => line.includes("quickshell-polkit-agent") && !inactiveLine.test(line));
}

/** Whether nothing will start the agent: the compositor starts no graphical-session.target and has no line for it. */
export function lacksAutostart(): boolean {
  if (succeeds("is-active", "graphical-session.target") || !hasUserManager()) return false;
  const compositor = sessionCompositor();
  return compositor !== undefined && !configStartsAgent(compositor);
}
