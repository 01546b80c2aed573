import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** The XDG specification says to ignore a variable that holds a relative path. */
function baseFolder(variable: string, fallback: string): string {
  const value = process.env[variable];
  return value && isAbsolute(value) ? value : join(homedir(), fallback);
}

export const configHome = (): string => baseFolder("XDG_CONFIG_HOME", ".config");
export const dataHome = (): string => baseFolder("XDG_DATA_HOME", ".local/share");
export const stateHome = (): string => baseFolder("XDG_STATE_HOME", ".local/state");
