import { spawn } from "node:child_process";
import type { Launched } from "./fallback.ts";
import { whyTooOld } from "./version.ts";
import { displayEnvironment } from "./display.ts";
import { packageFile } from "../../base/files/package.ts";

/** The service's own, and those that would make Qt or libwayland log each key. */
const WITHHELD = /^(LISTEN_|MALLOC_|NOTIFY_SOCKET$|JOURNAL_STREAM$|QT_LOGGING_|WAYLAND_DEBUG$)/;
const KILL_AFTER_MS = 1000;
/** Longer than anyone types without a pause. */
const RELEASED_MS = 60_000;

/** Runs the bundled shell.qml against the socket. `ended` is called once, with the reason, unless it is let go. */
export function launchBundledShell(
  socketPath: string,
  ended: (reason: string) => void,
  environment: Promise<NodeJS.ProcessEnv | undefined> = displayEnvironment(),
): Launched {
  const stopper = new AbortController();
  let released: NodeJS.Timeout | undefined;
  const end = (reason: string): void => {
    if (stopper.signal.aborted) return;
    stopper.abort();
    if (released) clearTimeout(released);
    else ended(reason);
  };

  void Promise.all([environment, whyTooOld()]).then(([display, tooOld]) => {
    if (stopper.signal.aborted) return;
    if (tooOld) return end(tooOld);
    if (!display) return end("neither WAYLAND_DISPLAY nor DISPLAY names a display that answers");
    const child = spawn("quickshell", ["--no-color", "--path", packageFile("quickshell", "shell.qml")], {
      stdio: ["ignore", "pipe", "pipe"],
      env: {
        // Starts faster, and takes no lock on Qt's shader cache: one left behind would freeze the user's shell.
        QT_QUICK_BACKEND: "software",
        ...Object.fromEntries(Object.entries(display).filter(([name]) => !WITHHELD.test(name))),
        QUICKSHELL_POLKIT_SOCKET: socketPath,
        QUICKSHELL_POLKIT_BUNDLED: "1",
        // Qt would hand each key to the accessibility bus, where a screen reader says it aloud.
        AT_SPI_BUS_ADDRESS: "unix:path=/dev/null",
        QS_DISABLE_FILE_WATCHER: "1",
        // Quickshell's jemalloc then keeps no freed memory in reserve, which is a tenth of what the dialog holds.
        MALLOC_CONF: "narenas:1,tcache:false,dirty_decay_ms:0,muzzy_decay_ms:0",
        // No script here runs often enough to repay its compiling.
        QV4_FORCE_INTERPRETER: "1",
        // Its crash report would hold what was typed, and it would restart itself.
        QS_DISABLE_CRASH_HANDLER: "1",
      },
    });
    let output = "";
    for (const pipe of [child.stdout, child.stderr]) {
      pipe.on("data", (chunk: Buffer) => (output = (output + chunk.toString()).slice(-400)));
    }
    child.on("error", (error: NodeJS.ErrnoException) =>
      end(error.code === "ENOENT" ? "quickshell is not installed" : error.message),
    );
    child.on("close", (code, signal) =>
      end(`quickshell ended with ${signal ?? `status ${code ?? ""}`}: ${output.trim()}`),
    );
    stopper.signal.addEventListener("abort", () => {
      if (!child.kill()) return;
      const timer = setTimeout(() => child.kill("SIGKILL"), KILL_AFTER_MS);
      child.on("exit", () => clearTimeout(timer));
    });
  });
  return {
    stop: () => stopper.abort(),
    release: () => void (released = setTimeout(() => stopper.abort(), RELEASED_MS).unref()),
  };
}
