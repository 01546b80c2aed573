// When a service stops, systemd kills everything in its control group. The dialog has to outlive the agent while the
// user is typing, or the rest of the password would land in the window behind. So it gets a unit of its own.
import { spawn } from "node:child_process";
import { readText } from "../../base/files/read.ts";

const START_TRANSIENT_UNIT = [
  ...["org.freedesktop.systemd1", "/org/freedesktop/systemd1", "org.freedesktop.systemd1.Manager"],
  ...["StartTransientUnit", "ssa(sv)a(sa(sv))"],
];

function runsUnderUserManager(): boolean {
  return /\/user@\d+\.service\//.test(readText("/proc/self/cgroup") ?? "");
}

/**
 * Unlike `systemd-run --scope`, this does not hold up the dialog's start. If it fails, the dialog works all the same,
 * and ends together with the service.
 */
export function moveToOwnScope(pid: number): void {
  if (!runsUnderUserManager()) return;
  const properties = [
    ["PIDs", "au", "1", String(pid)],
    ["Description", "s", "Dialog of the polkit authentication agent"],
    ["Slice", "s", "session.slice"],
    ["CollectMode", "s", "inactive-or-failed"],
  ];
  const unit = [`quickshell-polkit-dialog-${pid}.scope`, "fail"];
  const noFurtherUnits = "0";
  const args = [...unit, String(properties.length), ...properties.flat(), noFurtherUnits];
  spawn("busctl", ["--user", "call", ...START_TRANSIENT_UNIT, ...args], { stdio: "ignore" })
    .on("error", () => undefined)
    .unref();
}
