import { isAbsolute, join, resolve } from "node:path";

export function socketFolder(): string {
  const runtime = process.env.XDG_RUNTIME_DIR;
  if (!runtime || !isAbsolute(runtime)) {
    throw new Error("XDG_RUNTIME_DIR is not set to an absolute path. Run this inside a login session.");
  }
  return join(runtime, "quickshell-polkit");
}

export function frontendSocketPath(): string {
  const override = process.env.QUICKSHELL_POLKIT_SOCKET;
  return override ? resolve(override) : join(socketFolder(), "quickshell-polkit");
}

export function statusSocketPath(): string {
  return join(socketFolder(), "status");
}
