import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { configHome } from "../../base/files/xdg.ts";
import { SERVICE } from "./systemctl.ts";

/** Whether `install` or a package has put the unit where systemd looks. It works without a running user manager. */
export function isInstalled(): boolean {
  const { XDG_DATA_HOME, XDG_DATA_DIRS = "" } = process.env;
  const data = [
    XDG_DATA_HOME || join(homedir(), ".local/share"),
    ...XDG_DATA_DIRS.split(":").filter(Boolean),
  ];
  return [configHome(), ...data, "/etc", "/usr/local/lib", "/usr/lib"].some((folder) =>
    existsSync(join(folder, "systemd", "user", SERVICE)),
  );
}
