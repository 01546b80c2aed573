// Which compositor a frontend draws on. Variables such as XDG_CURRENT_DESKTOP can be left over from an earlier login,
// so the answer comes from the process that owns the display's socket.
import { dirname, resolve } from "node:path";
import { readText } from "../../base/files/read.ts";
import { compositorPid } from "../login/sessions.ts";

/** Nix runs `Hyprland` as `.Hyprland-wrapped`, and the kernel keeps only 15 bytes of a name. */
export function plainProgramName(comm: string): string {
  return comm
    .trim()
    .replace(/^\.+(.+?)-wrap.*$/, "$1")
    .toLowerCase();
}

/** `display` is the frontend's WAYLAND_DISPLAY, which need not be the agent's own. */
export async function compositorBehind(display: string): Promise<string | undefined> {
  const runtimeFolder = resolve(process.env.XDG_RUNTIME_DIR ?? "/");
  const socketPath = resolve(runtimeFolder, display);
  // Any other path might lie on a mount that hangs.
  if (dirname(socketPath) !== runtimeFolder) return undefined;
  const pid = await compositorPid(socketPath);
  const comm = pid && readText(`/proc/${pid}/comm`);
  return comm ? plainProgramName(comm) : undefined;
}
