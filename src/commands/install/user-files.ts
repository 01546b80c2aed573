import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { packageFile } from "../../base/files/package.ts";
import { NODE_FLAGS } from "../../base/memory/node-flags.ts";
import { configHome } from "../../base/files/xdg.ts";
import { commandLine } from "../../base/text/display.ts";
import { SERVICE, SOCKET } from "./systemctl.ts";
import type { WantedFile } from "./tracked-files.ts";

const script = (): string => packageFile("dist", "quickshell-polkit-agent.cjs");
export const qmlFolder = (): string => join(configHome(), "quickshell", "polkit");

/** A command for ExecStart. systemd expands `%` everywhere, and `$` in all but the program. */
export function unitCommand(words: string[]): string {
  return words
    .map((word, at) => (at === 0 ? word : word.replaceAll("$", () => "$$")))
    .map((word) => `"${word.replace(/["\\]/g, "\\$&").replaceAll("%", "%%").replaceAll("\n", "\\n")}"`)
    .join(" ");
}

function units(): WantedFile[] {
  // Absolute paths, since the user manager's PATH knows nothing of nvm.
  const command = unitCommand([process.execPath, ...NODE_FLAGS, script()]);
  return [SERVICE, SOCKET].map((name) => ({
    path: join(configHome(), "systemd", "user", name),
    text: readFileSync(packageFile("packaging", "systemd", name), "utf8").replace("@COMMAND@", () => command),
  }));
}

/** The dialog and the other components, as a copy in that folder. */
export function qmlFiles(folder: string): WantedFile[] {
  return readdirSync(packageFile("quickshell"), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(qml|m?js|json|sh|py)$/.test(name) && name !== "shell.qml")
    .map((name) => ({
      path: join(folder, name),
      text: readFileSync(packageFile("quickshell", name), "utf8"),
    }));
}

/** From a clone, nothing else puts the command on PATH. */
function launcher(): WantedFile[] {
  const path = join(homedir(), ".local", "bin", "quickshell-polkit-agent");
  const candidates = [
    ...(process.env.PATH ?? "").split(":").map((folder) => join(folder, "quickshell-polkit-agent")),
    path,
  ];
  if (candidates.some((candidate) => existsSync(candidate) && realpathSync(candidate) === script()))
    return [];
  // A bar has the compositor's PATH, which may lack Node.
  const nodeFolder = commandLine([dirname(process.execPath)]);
  const text = `#!/bin/sh\nPATH="$PATH":${nodeFolder} exec ${commandLine([script()])} "$@"\n`;
  return [{ path, mode: 0o755, text }];
}

export function userFiles(): WantedFile[] {
  return [...units(), ...qmlFiles(qmlFolder()), ...launcher()];
}
