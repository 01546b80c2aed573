import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";

const DISPLAY_VARIABLES =
  /^(WAYLAND_DISPLAY|DISPLAY|XAUTHORITY|SWAYSOCK|NIRI_SOCKET|HYPRLAND_INSTANCE_SIGNATURE)=(.*)$/gm;

/** The display variables of systemd's user manager, or undefined where there is none. */
export function managerDisplay(): Promise<NodeJS.ProcessEnv | undefined> {
  return new Promise((done) => {
    execFile("systemctl", ["--user", "show-environment"], { timeout: 2000 }, (error, out) => {
      const pairs = [...out.matchAll(DISPLAY_VARIABLES)].map(
        ([, name = "", value]) => [name, value] as const,
      );
      done(error ? undefined : Object.fromEntries(pairs));
    });
  });
}

export function waylandIsUp({ WAYLAND_DISPLAY }: NodeJS.ProcessEnv): boolean {
  return !!WAYLAND_DISPLAY && existsSync(resolve(process.env.XDG_RUNTIME_DIR ?? "/", WAYLAND_DISPLAY));
}

/** Our environment, with the manager's display if ours is missing: a service may outlive or precede a compositor. */
export async function displayEnvironment(): Promise<NodeJS.ProcessEnv> {
  return waylandIsUp(process.env) ? process.env : { ...process.env, ...(await managerDisplay()) };
}
