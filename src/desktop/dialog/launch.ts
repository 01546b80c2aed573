// Runs the bundled shell.qml in Quickshell.
import { spawn } from "node:child_process";
import { packageFile } from "../../base/files/package.ts";
import { errorText } from "../../base/text/display.ts";
import { displayEnvironment } from "./display.ts";
import { dialogEnvironment } from "./environment.ts";
import { removeQuickshellLogs } from "./leftovers.ts";
import { forgetDialog, killDialog, recordDialog } from "./orphans.ts";
import { DialogOutput } from "./output.ts";
import { moveToOwnScope } from "./scope.ts";
import type { DialogEvents, DialogProcess } from "./supervised-dialog.ts";
import { whyTooOld } from "./version.ts";

const NO_DISPLAY = "neither WAYLAND_DISPLAY nor DISPLAY names a display that answers";

function startQuickshell(socketPath: string, env: NodeJS.ProcessEnv, events: DialogEvents): DialogProcess {
  const child = spawn("quickshell", ["--no-color", "--path", packageFile("quickshell", "shell.qml")], {
    stdio: ["ignore", "pipe", "pipe"],
    env,
    // In a session of its own, it gets neither the Ctrl-C nor the hang-up of the terminal that the agent runs in.
    detached: true,
  });
  const { pid } = child;
  child.on("error", (error: NodeJS.ErrnoException) =>
    events.exited(error.code === "ENOENT" ? "quickshell is not installed" : error.message),
  );
  if (pid === undefined) return { kill: () => undefined, leaveBehind: () => undefined };

  let running = true;
  let recordedBusy = false;
  recordDialog(socketPath, pid, recordedBusy);
  moveToOwnScope(pid);

  const output = new DialogOutput((busy) => {
    if (running && busy !== recordedBusy) recordDialog(socketPath, pid, busy);
    recordedBusy = busy;
    events.heartbeat(busy);
  });
  const pipes = [child.stdout, child.stderr];
  for (const pipe of pipes) pipe.setEncoding("utf8").on("data", output.reader());

  const kill = (): void => {
    if (!running) return;
    running = false;
    killDialog(pid);
    forgetDialog(socketPath, pid);
  };
  // A dialog that has crashed may have left programs of its own running.
  child.on("exit", kill);
  child.on("close", (code, signal) => {
    removeQuickshellLogs(pid);
    const ending = `quickshell ended with ${signal ?? `status ${code ?? ""}`}`;
    events.exited(output.complaints ? `${ending}: ${output.complaints}` : ending);
  });
  return {
    kill,
    leaveBehind() {
      for (const pipe of pipes) pipe.destroy();
      child.unref();
    },
  };
}

/** `session` gives the environment that has the display, or undefined where there is none. */
export function launchBundledShell(
  socketPath: string,
  events: DialogEvents,
  minimal: boolean,
  session = displayEnvironment(),
): DialogProcess {
  let started: DialogProcess | undefined;
  let watched = true;
  const exited = (reason: string): void => {
    if (!watched) return;
    watched = false;
    events.exited(reason);
  };

  async function start(): Promise<void> {
    const [variables, tooOld] = await Promise.all([session, whyTooOld()]);
    if (!watched) return;
    if (tooOld) return exited(tooOld);
    if (!variables) return exited(NO_DISPLAY);
    started = startQuickshell(socketPath, dialogEnvironment(variables, socketPath, minimal), {
      heartbeat: (busy) => events.heartbeat(busy),
      exited,
    });
  }
  start().catch((error: unknown) => exited(errorText(error)));

  return {
    kill() {
      watched = false;
      started?.kill();
    },
    leaveBehind() {
      watched = false;
      started?.leaveBehind();
    },
  };
}
