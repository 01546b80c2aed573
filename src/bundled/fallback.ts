import type { RequestQueue } from "../auth/queue.ts";

/** Launches until the queue is next empty. A dialog that keeps crashing is given up on. */
const MAX_LAUNCHES = 3;
const IDLE_MS = 1000;
/** Outlasts the time for which the dialog shows a final error. */
const IDLE_AFTER_ERROR_MS = 9000;

export interface FallbackOptions {
  /** Starts the bundled dialog, or is absent when that is turned off. */
  launch?: (ended: (reason: string) => void) => { stop(): void };
  waitMs: number;
  report(problem: string): void;
}

/** Sees that a request gets a frontend, the bundled dialog if need be, or else a denial. Returns its `stop`. */
export function ensureFrontend(queue: RequestQueue, options: FallbackOptions): () => void {
  const { launch, waitMs } = options;
  let dialog: { stop(): void } | undefined;
  let connected = false;
  let launchesLeft = MAX_LAUNCHES;
  let obstacle = "";
  let idleMs = IDLE_MS;
  let deadline: NodeJS.Timeout | undefined;
  let idle: NodeJS.Timeout | undefined;

  function stopDialog(): void {
    clearTimeout(idle);
    dialog?.stop();
    dialog = idle = undefined;
  }

  function startDialog(): void {
    if (!launch || dialog || launchesLeft === 0) return;
    launchesLeft--;
    connected = false;
    dialog = launch((reason) => {
      dialog = undefined;
      obstacle = reason;
      // One that never came up won't do better at a second try.
      if (!connected) launchesLeft = 0;
      review();
    });
  }

  function giveUp(): void {
    const why = !launch ? "is turned off" : dialog ? "did not come up in time" : `failed (${obstacle})`;
    options.report(
      `No frontend is connected and the bundled dialog ${why}. Add PolkitDialog to your shell, ` +
        `or run "quickshell-polkit-agent prompt"; "quickshell-polkit-agent doctor" checks the set-up.`,
    );
    stopDialog();
    launchesLeft = 0;
    queue.denyAll("no frontend could show the request");
  }

  function review(): void {
    if (queue.frontends > 0) connected = true;
    // The bundled dialog is one connection, so a second is someone else's.
    if (queue.frontends > 1) stopDialog();

    if (queue.needsFrontend && queue.frontends === 0) {
      startDialog();
      // A Quickshell that is still loading, on a cold disk, gets as long again.
      deadline ??= setTimeout(() => (dialog ? (deadline = setTimeout(giveUp, waitMs)) : giveUp()), waitMs);
    } else {
      clearTimeout(deadline);
      deadline = undefined;
    }

    if (queue.size > 0) {
      clearTimeout(idle);
      idle = undefined;
    } else {
      launchesLeft = MAX_LAUNCHES;
      if (dialog) idle ??= setTimeout(stopDialog, idleMs);
    }
  }

  queue.subscribe((changed) => {
    if (changed?.outcome) idleMs = changed.outcome === "denied" ? IDLE_AFTER_ERROR_MS : IDLE_MS;
    review();
  });
  return stopDialog;
}
