// A frontend that does not say when it is drawn relies on logind's LockedHint, which most lockers never set.
import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { readText } from "../../base/files/read.ts";
import { configHome } from "../../base/files/xdg.ts";
import type { Status } from "../../trusted/ipc/protocol.ts";
import { processesOf } from "../../describe/requester/processes.ts";
import { plural } from "../../base/text/display.ts";
import { ownUid } from "../../base/users/users.ts";
import { ok, warning, type Verdict } from "./verdict.ts";

const LOCKERS_WITHOUT_HINT = ["swaylock", "hyprlock", "gtklock", "waylock"];
const IDLE_DAEMONS = [
  {
    name: "swayidle",
    flags: ["-C"],
    files: ["swayidle/config", "~/.swayidle/config", "/etc/swayidle/config"],
  },
  {
    name: "hypridle",
    flags: ["-c", "--config"],
    files: ["hypr/hypridle.conf", "/etc/xdg/hypr/hypridle.conf"],
  },
];
export const SET_HINT =
  "busctl call org.freedesktop.login1 /org/freedesktop/login1/session/auto org.freedesktop.login1.Session SetLockedHint b";
const MAX_SCRIPT_BYTES = 64 * 1024;

export interface Desktop {
  /** The command lines of the user's processes. */
  commands: string[][];
  /** PATH's folders. */
  folders: string[];
  home: string;
  configHome: string;
}

const running = (name: string, { commands }: Desktop) =>
  commands.filter(([program = ""]) => basename(program) === name);

function pathOf(name: string, { home, configHome }: Desktop): string {
  const path = name.replace(/^(~|\$HOME)(?=\/)/, () => home);
  return path.startsWith("/") ? path : join(configHome, path);
}

/** The file's text without its comments. It is empty if the path is no regular file, or a large one. */
function scriptAt(path: string): string {
  try {
    const found = statSync(path);
    return found.isFile() && found.size < MAX_SCRIPT_BYTES
      ? (readText(path) ?? "").replace(/(^|\s)#.*/g, "")
      : "";
  } catch {
    return "";
  }
}

/** Whether the text sets the hint, itself or through a script or a file that it names. */
function setsHint(text: string, desktop: Desktop): boolean {
  const named = text.match(/(~|\$HOME)?\/[^\s'";&|]+/g) ?? [];
  const texts = [text, ...named.map((name) => scriptAt(pathOf(name, desktop)))];
  return texts.some((each) => /SetLockedHint\b(?!\s+b\s+false)/.test(each));
}

/** If one idle daemon runs, the leftover settings of another are ignored. */
function daemonThatSetsHint(desktop: Desktop): string | undefined {
  const active = IDLE_DAEMONS.filter(({ name }) => running(name, desktop).length > 0);
  return (active.length > 0 ? active : IDLE_DAEMONS).find(({ name, flags, files }) => {
    const args = running(name, desktop).flatMap((command) => command.slice(1));
    const chosen = args.find((_, at) => flags.includes(args[at - 1] ?? ""));
    const file = (chosen ? [chosen] : files).map((each) => pathOf(each, desktop)).find(existsSync);
    return setsHint(`${args.join(" ")}\n${scriptAt(file ?? "")}`, desktop);
  })?.name;
}

function remedyFor(locker: string): string {
  return [
    "Update the frontend to this version's QML, or have the lock set the hint.",
    `With swayidle, use this command wherever ${locker} is started (timeout, before-sleep, a keybinding). ${locker} must not fork:`,
    // A locker that crashes leaves the screen locked, so the hint is cleared only after a clean exit. The sleep gives
    // the locker time to lock before a suspend.
    `lock '${SET_HINT} true; (${locker} && ${SET_HINT} false) & sleep 1'`,
    "With hypridle 0.1.6 or later on Hyprland, add to the general section of hypridle.conf:",
    `on_lock_cmd = ${SET_HINT} true`,
    `on_unlock_cmd = ${SET_HINT} false`,
  ].join("\n");
}

export function judgeLockers(unannounced: number, desktop: Desktop): Verdict {
  const isNiri = running("niri", desktop).some((command) => command.includes("--session"));
  const setter = isNiri ? "niri" : daemonThatSetsHint(desktop);
  if (setter) return ok(`${setter} tells logind when the screen is locked`);

  const active = LOCKERS_WITHOUT_HINT.filter((name) => running(name, desktop).length > 0);
  const installed = LOCKERS_WITHOUT_HINT.filter((name) =>
    desktop.folders.some((folder) => existsSync(join(folder, name))),
  );
  const lockers = active.length > 0 ? active : installed;
  if (!lockers[0]) return ok(`none of ${LOCKERS_WITHOUT_HINT.join(", ")} is installed`);
  return warning(
    `logind's LockedHint is not set by ${lockers.join(" or ")}, and ${plural(unannounced, "connected frontend")} can't ` +
      "tell a lock without it: behind the lock, a keystroke or a touch could grant a request",
    remedyFor(lockers[0]),
  );
}

export function lockerChecks(status: Status | undefined): Promise<Record<string, Verdict>> {
  // An agent that sends no `unannounced` is so old that all its frontends are legacy frontends.
  const unannounced = status?.unannounced ?? status?.frontends ?? 0;
  if (unannounced === 0)
    return Promise.resolve({ locker: ok("no connected frontend relies on logind's LockedHint") });
  const desktop = {
    commands: processesOf(ownUid()).map(({ command }) => command),
    folders: (process.env.PATH ?? "").split(":"),
    home: homedir(),
    configHome: configHome(),
  };
  return Promise.resolve({ locker: judgeLockers(unannounced, desktop) });
}
