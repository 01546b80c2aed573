import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

function base(variable: string, fallback: string): string {
  const value = process.env[variable];
  return value && isAbsolute(value) ? value : join(homedir(), fallback);
}

export const configHome = (): string => base("XDG_CONFIG_HOME", ".config");
export const dataHome = (): string => base("XDG_DATA_HOME", ".local/share");
export const stateHome = (): string => base("XDG_STATE_HOME", ".local/state");
