// Each start of Quickshell leaves a folder of logs in XDG_RUNTIME_DIR, which is memory. A broken dialog is started
// thousands of times a day, so the folder of each dialog that has ended is removed.
import { readdirSync, readlinkSync, rmSync } from "node:fs";
import { basename, join } from "node:path";

export function removeQuickshellLogs(pid: number): void {
  const { XDG_RUNTIME_DIR } = process.env;
  if (!XDG_RUNTIME_DIR) return;
  const folder = join(XDG_RUNTIME_DIR, "quickshell");
  try {
    const link = join(folder, "by-pid", String(pid));
    const instance = basename(readlinkSync(link));
    if (!/^\w+$/.test(instance)) return;
    rmSync(link);
    rmSync(join(folder, "by-id", instance), { recursive: true });
    for (const shell of readdirSync(join(folder, "by-shell")))
      rmSync(join(folder, "by-shell", shell, instance), { force: true });
  } catch {
    // Quickshell did not get as far as making the folder, or this version keeps it elsewhere.
  }
}
