import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { configHome, stateHome } from "../../base/files/xdg.ts";

function folder(variable: string, fallback: string): string {
  const value = process.env[variable];
  return value && isAbsolute(value) ? value : fallback;
}

const cacheHome = (): string => folder("XDG_CACHE_HOME", join(homedir(), ".cache"));

const FOLDERS: Record<string, () => string> = {
  "~": homedir,
  CONFIG: configHome,
  STATE: stateHome,
  CACHE: cacheHome,
  NOCTALIA: () => folder("NOCTALIA_CONFIG_DIR", join(configHome(), "noctalia")),
  PYWAL: () => folder("PYWAL_CACHE_DIR", join(cacheHome(), "wal")),
};

/** Replaces the name that a source's path starts with. */
export function expand(path: string): string {
  return path.replace(/^[^/]+/, (name) => FOLDERS[name]?.() ?? name);
}

/** Every program writes to these, so a watch on one would keep waking the agent. */
export function sharedFolders(): string[] {
  const usual = [".config", ".local/state", ".cache"].map((name) => join(homedir(), name));
  return [...usual, configHome(), stateHome(), cacheHome(), "/etc", "/tmp"];
}
