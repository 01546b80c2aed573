import { spawnSync } from "node:child_process";

export const SERVICE = "quickshell-polkit-agent.service";
export const SOCKET = "quickshell-polkit-agent.socket";

/** Runs `systemctl --user`, and throws with its complaint if it fails. */
export function systemctl(...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync("systemctl", ["--user", ...args], { encoding: "utf8" });
  if (status !== 0)
    throw new Error(`systemctl --user ${args.join(" ")} failed: ${error?.message ?? stderr.trim()}`);
  return stdout.trim();
}

export function succeeds(...args: string[]): boolean {
  try {
    systemctl(...args);
    return true;
  } catch {
    return false;
  }
}

export const hasUserManager = (): boolean => succeeds("show-environment");
