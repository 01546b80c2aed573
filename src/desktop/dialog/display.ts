import { execFile } from "node:child_process";
import { linkTo, type DisplayLink } from "../login/display-link.ts";

/** The variables by which a client finds the display and the compositor. */
export const DISPLAY_VARIABLES = [
  "WAYLAND_DISPLAY",
  "DISPLAY",
  "XAUTHORITY",
  "SWAYSOCK",
  "NIRI_SOCKET",
  "HYPRLAND_INSTANCE_SIGNATURE",
];

/** What `systemctl --user` prints, or undefined where no manager answers. */
export function askManager(...args: string[]): Promise<string | undefined> {
  return new Promise((done) => {
    execFile("systemctl", ["--user", ...args], { timeout: 2000 }, (error, out) =>
      done(error ? undefined : out),
    );
  });
}

/** The display variables of systemd's user manager, or undefined where there is none. */
export async function managerDisplay(): Promise<NodeJS.ProcessEnv | undefined> {
  const listing = await askManager("show-environment");
  if (listing === undefined) return undefined;
  const pairs = [...listing.matchAll(/^(\w+)=(.*)$/gm)].map(([, name = "", value]) => [name, value] as const);
  return Object.fromEntries(pairs.filter(([name]) => DISPLAY_VARIABLES.includes(name)));
}

/** The display that these variables name, if it answers now. */
export async function liveDisplay(env: NodeJS.ProcessEnv): Promise<Omit<DisplayLink, "close"> | undefined> {
  const link = await linkTo(env);
  link?.close();
  return link;
}

/** This process's environment, with the user manager's display if its own does not answer. Undefined if neither does. */
export async function displayEnvironment(): Promise<NodeJS.ProcessEnv | undefined> {
  const link =
    (await liveDisplay(process.env)) ?? (await liveDisplay({ ...process.env, ...(await managerDisplay()) }));
  return link?.env;
}
