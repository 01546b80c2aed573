import type { FrontendState, QueueView } from "../../trusted/auth/types.ts";

/** Launches until the queue next fills or empties. A dialog that keeps crashing is given up on. */
const MAX_LAUNCHES = 3;
const IDLE_MS = 1000;
/** Outlasts the time for which the dialog shows a final error. */
const IDLE_AFTER_ERROR_MS = 9000;
/** For a Quickshell that is running and has not answered: on a cold disk or a busy machine, that takes long. */
const LOADING_MS = 120_000;
/** At login a shell is often on its way, so a dialog that is kept loaded waits this long for it. */
const KEEP_AFTER_MS = 1000;

export interface Launched {
  /** Ends it at once. */
  stop(): void;
  /** Leaves it to end by itself, which it does once it is hung up on and the user has stopped typing. */
  release(): void;
}

export interface FallbackOptions {
  /** Starts the bundled dialog, or is absent when that is turned off. */
  launch?: (ended: (reason: string) => void) => Launched;
  hangUp(): void;
  keepLoaded?: boolean;
  /** Where the dialog would draw. Its `name` is absent while there is no display. */
  display?: {
    readonly name: string | undefined;
    readonly expected?: boolean;
    subscribe(listener: () => void): void;
  };
  waitMs: number;
  report(problem: string): void;
}

/** A terminal may have been left on another workspace, or be on another machine, so it replaces no dialog. */
const onDesktop = (frontends: FrontendState[]): FrontendState[] =>
  frontends.filter(({ kind }) => kind !== "terminal");

/** Whether the request has only terminals, none of which is seen or has yet to say so. */
function leftToTerminals(able: FrontendState[]): boolean {
  return able.every(({ kind, report }) => kind === "terminal" && report !== undefined && !report.seen);
}

/** Whether one of the user's own frontends makes the bundled dialog needless. */
function hasOwn(able: FrontendState[], all: FrontendState[]): boolean {
  if (all.some(({ isBundled, report }) => isBundled && report?.typing)) return false;
  // Silent ones count for nothing beside a window, even a frozen one.
  const silentCounts = !all.some(({ kind, isBundled }) => kind === "window" && !isBundled);
  return onDesktop(able).some(
    ({ kind, isBundled }) => !isBundled && kind !== "joining" && (kind !== "legacy" || silentCounts),
  );
}

/** Sees that a request gets a frontend, the bundled dialog if need be, or else a denial. Returns its `stop`. */
export function ensureFrontend(queue: QueueView, options: FallbackOptions): () => void {
  const { launch, waitMs, keepLoaded = false } = options;
  let dialog: Launched | undefined;
  let connected = false;
  let launchesLeft = MAX_LAUNCHES;
  let busy = false;
  /** The request came after the display had gone, just before the agent could unregister. */
  let stranded = false;
  let obstacle = "";
  let idleMs = IDLE_MS;
  let deadline: NodeJS.Timeout | undefined;
  let idle: NodeJS.Timeout | undefined;

  const hasDisplay = (): boolean => !options.display || options.display.name !== undefined;

  function stopDialog(politely = connected): void {
    if (politely) dialog?.release();
    else dialog?.stop();
    if (dialog) options.hangUp();
    dialog = undefined;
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
      // polkitd takes no request back. While it waited, the user's next try would be denied as well.
      if (stranded && !hasDisplay() && queue.frontends().all.length === 0) giveUp();
      review();
    });
  }

  function giveUp(): void {
    const why = !launch ? "is turned off" : dialog ? "did not come up in time" : `failed (${obstacle})`;
    options.report(
      `No frontend answers and the bundled dialog ${why}. Add PolkitDialog to your shell, ` +
        `or run "quickshell-polkit-agent prompt"; "quickshell-polkit-agent doctor" checks the set-up.`,
    );
    stopDialog(false);
    launchesLeft = 0;
    queue.denyAll("no frontend could show the request");
  }

  /** Looks again after each wait, since a dialog that is loading may fail. */
  function awaitFrontend(patience: number): void {
    deadline = setTimeout(() => {
      const coming = dialog !== undefined || queue.frontends().all.some(({ frozen }) => frozen);
      if (coming && patience > 0) awaitFrontend(patience - waitMs);
      else giveUp();
    }, waitMs);
  }

  function whenIdle(ms: number, act: () => void): void {
    idle ??= setTimeout(() => {
      idle = undefined;
      act();
    }, ms);
  }

  function review(): void {
    const { able, all, locked } = queue.frontends();
    if (all.some(({ isBundled }) => isBundled)) connected = true;
    if (hasOwn(able, all)) stopDialog();

    if (all.some(({ isBundled }) => !isBundled) || hasDisplay()) stranded = false;
    // A locker that dies with its compositor leaves logind's hint set.
    const waits = queue.size() > 0 && !(locked && hasDisplay());
    if (waits && leftToTerminals(able)) startDialog();
    if (waits && able.length === 0) {
      if (!deadline) awaitFrontend(LOADING_MS);
    } else {
      clearTimeout(deadline);
      deadline = undefined;
    }

    if (queue.size() > 0) {
      clearTimeout(idle);
      idle = undefined;
    } else if (!keepLoaded) {
      if (dialog) whenIdle(idleMs, stopDialog);
    } else if (!dialog && onDesktop(all).length === 0 && launchesLeft > 0 && hasDisplay()) {
      whenIdle(
        KEEP_AFTER_MS,
        () => onDesktop(queue.frontends().all).length === 0 && hasDisplay() && startDialog(),
      );
    }
  }

  queue.subscribe((changed) => {
    if (changed?.outcome) idleMs = changed.outcome === "denied" ? IDLE_AFTER_ERROR_MS : IDLE_MS;
    if (busy !== queue.size() > 0) {
      launchesLeft = MAX_LAUNCHES;
      stranded = !busy && !options.display?.expected;
    }
    busy = queue.size() > 0;
    review();
  });
  options.display?.subscribe(() => {
    // What became of a dialog on one display says nothing of the next.
    if (hasDisplay()) launchesLeft = MAX_LAUNCHES;
    else stopDialog(false);
    review();
  });
  review();
  return () => {
    clearTimeout(idle);
    launchesLeft = 0;
    stopDialog(false);
  };
}
