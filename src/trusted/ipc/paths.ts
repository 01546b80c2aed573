import { isAbsolute, join, resolve } from "node:path";

export function socketFolder(): string {
  const runtime = process.env.XDG_RUNTIME_DIR;
  if (!runtime || !isAbsolute(runtime)) {
    throw new Error("XDG_RUNTIME_DIR is not set to an absolute path. Run this inside a login session.");
  }
  return join(runtime, "quickshell-polkit");
}

/** `further` is the session's id in a graphical login whose agent runs beside the first one's. */
function socketPath(name: string, further?: string): string {
  return join(socketFolder(), further ? `${name}-${further}` : name);
}

export function frontendSocketPath(further?: string): string {
  const override = process.env.QUICKSHELL_POLKIT_SOCKET;
  return override ? resolve(override) : socketPath("quickshell-polkit", further);
}

export function statusSocketPath(further?: string): string {
  return socketPath("status", further);
}
