// Sees that each request gets a frontend, the bundled dialog if need be, or else a denial. It runs the state
// machine of fallback.ts, and leaves all I/O to the functions in its options.
import type { QueueView } from "../../trusted/auth/types.ts";
import { hasProcess, timeoutOf, transition } from "./fallback.ts";
import type { Demand, Effect, Event, State } from "./fallback.ts";
import { FrontendWait } from "./frontend-wait.ts";
import { isUp, noneWillShow, onDesktop, ownFrontendServes } from "./frontends.ts";
import { SupervisedDialog, type DialogEvents, type DialogProcess } from "./supervised-dialog.ts";
import { SILENCE_MS } from "./watchdog.ts";

const UNUSED_MS = 1000;
/** This outlasts the time for which the dialog shows a final error. */
const UNUSED_AFTER_ERROR_MS = 9000;
/** A frozen dialog keeps the keyboard for no longer than this while its replacement loads. */
const HANDOVER_MS = 15_000;

export interface SupervisorOptions {
  /** Starts the bundled dialog. It is absent when that is turned off. */
  launch?: (events: DialogEvents, minimal: boolean) => DialogProcess;
  /** Closes the bundled dialog's connection. */
  hangUp(): void;
  /** Tells the frontends that part of an answer to this request may have been lost. */
  markInterrupted?(handle: string): void;
  /** Kills the dialogs that an earlier agent has left behind. */
  killOrphans?(): void;
  keepLoaded?: boolean;
  /** Where the dialog would draw. `name` is absent while there is no display. */
  display?: {
    readonly name: string | undefined;
    readonly expected?: boolean;
    subscribe(listener: () => void): void;
  };
  waitMs: number;
  report(problem: string): void;
  /** Called when the reason why the dialog does not work changes. Undefined means that none is known. */
  failureChanged?(reason: string | undefined): void;
}

export class DialogSupervisor {
  private state: State;
  private readonly events: Event[] = [];
  private phaseTimer: NodeJS.Timeout | undefined;
  private readonly wait: FrontendWait;
  private current: SupervisedDialog | undefined;
  /** Dialogs that have been hung up on, and have not exited yet. */
  private outgoing: SupervisedDialog[] = [];
  /** Each replacement gets twice as long to respond, since a machine that is merely slow looks like a freeze. */
  private silenceMs = SILENCE_MS;
  private unusedMs = UNUSED_MS;
  private requestWasOpen = false;
  private bundledConnections = 0;
  /** The open request came after the display had gone, just before the agent could unregister. */
  private cameAfterDisplay = false;

  constructor(
    private readonly queue: QueueView,
    private readonly options: SupervisorOptions,
  ) {
    this.state = { phase: options.launch ? "stopped" : "disabled", launches: 0 };
    this.wait = new FrontendWait(
      options.waitMs,
      () => hasProcess(this.state) || queue.frontends().all.some(({ frozen }) => frozen),
      () => this.denyRequests(),
    );
    queue.subscribe((changed) => {
      if (changed?.outcome) this.unusedMs = changed.outcome === "denied" ? UNUSED_AFTER_ERROR_MS : UNUSED_MS;
      this.queueChanged();
    });
    options.display?.subscribe(() => this.send({ type: this.hasDisplay ? "displayCame" : "displayWent" }));
    this.send({ type: "demandChanged" });
  }

  /** Resolves when each dialog has been killed, or has shown that it will exit by itself. */
  async stop(): Promise<void> {
    this.send({ type: "agentStops" });
    this.retire();
    const dialogs = this.outgoing.splice(0);
    await Promise.all(dialogs.map((dialog) => new Promise<void>((done) => dialog.takeLeave(done))));
  }

  private get hasDisplay(): boolean {
    return !this.options.display || this.options.display.name !== undefined;
  }

  /** A locker that dies with its compositor leaves logind's hint set, so a lock with no display holds nothing back. */
  private get requestWaits(): boolean {
    return this.queue.size() > 0 && !(this.queue.frontends().locked && this.hasDisplay);
  }

  private demand(): Demand {
    const { able, all } = this.queue.frontends();
    return {
      requestOpen: this.queue.size() > 0,
      needed: this.requestWaits && noneWillShow(able),
      superseded: ownFrontendServes(able, all),
      desktopEmpty: this.hasDisplay && onDesktop(all).length === 0,
      keepLoaded: this.options.keepLoaded ?? false,
      unusedMs: this.unusedMs,
    };
  }

  private queueChanged(): void {
    const requestOpen = this.queue.size() > 0;
    const connections = this.queue.frontends().all.filter(({ isBundled }) => isBundled).length;
    const connected = connections > this.bundledConnections;
    this.bundledConnections = connections;
    if (requestOpen !== this.requestWasOpen) {
      this.requestWasOpen = requestOpen;
      this.cameAfterDisplay = requestOpen && !this.options.display?.expected;
      this.silenceMs = SILENCE_MS;
      this.send({ type: "queueFilledOrEmptied" });
    }
    this.send({ type: connected ? "connected" : "demandChanged" });
  }

  /** An effect can cause further events, which wait their turn. */
  private send(event: Event): void {
    if (this.events.push(event) > 1) return;
    try {
      for (const next of this.events) this.step(next);
    } finally {
      this.events.length = 0;
    }
  }

  private step(event: Event): void {
    const before = this.state;
    const demand = this.demand();
    const { state, effects } = transition(before, event, demand);
    this.state = state;
    for (const effect of effects) this.perform(effect);

    if (state.phase !== before.phase || effects.length > 0) {
      clearTimeout(this.phaseTimer);
      const ms = timeoutOf(state, demand);
      if (ms !== undefined) this.phaseTimer = setTimeout(() => this.send({ type: "timeout" }), ms);
    }
    if (state.failure?.reason !== before.failure?.reason)
      this.options.failureChanged?.(state.failure?.reason);
    this.reviewDialogs();
    this.reviewWait();
  }

  private perform(effect: Effect): void {
    switch (effect.type) {
      case "launch":
        return this.launch(effect.minimal);
      case "kill":
        return this.retire()?.kill();
      case "release":
        return this.retire()?.killLater();
      case "discard":
        return this.discard();
    }
  }

  private launch(minimal: boolean): void {
    const { launch } = this.options;
    if (!launch) return;
    const silenceMs = (): number => this.silenceMs;
    const dialog = new SupervisedDialog((events) => launch(events, minimal), silenceMs, {
      froze: () => this.send({ type: dialog === this.current ? "froze" : "demandChanged" }),
      exited: (reason) => {
        if (dialog !== this.current) return;
        this.current = undefined;
        this.send({ type: "exited", reason });
      },
    });
    this.current = dialog;
  }

  private retire(): SupervisedDialog | undefined {
    const dialog = this.current;
    if (!dialog) return undefined;
    this.current = undefined;
    this.outgoing.push(dialog);
    this.options.hangUp();
    return dialog;
  }

  private discard(): void {
    const [request] = this.queue.requests();
    // A frozen dialog can't say whether the user has begun to type into it.
    if (request && this.current?.mayHoldKeyboard) this.options.markInterrupted?.(request.handle);
    this.silenceMs *= 2;
    this.retire()?.killLater(HANDOVER_MS);
  }

  private reviewDialogs(): void {
    const { all } = this.queue.frontends();
    const { phase } = this.state;
    // While a replacement loads, a frozen connection is that of the dialog before it.
    const isSilent = phase === "running" && all.some(({ isBundled, frozen }) => isBundled && frozen);
    if (this.requestWaits && isSilent) this.current?.suspect();

    // Two dialogs would fight for the keyboard, so an old one goes as soon as a new one is up.
    const successorIsUp = all.some((one) => isUp(one) && (!one.isBundled || phase === "running"));
    const successorIsComing = this.requestWaits && phase !== "failed" && phase !== "disabled";
    if (successorIsUp) this.options.killOrphans?.();
    for (const dialog of this.outgoing) {
      const shieldsWindowBehind = dialog.mayHoldKeyboard && successorIsComing;
      if (successorIsUp || (dialog.frozen && !shieldsWindowBehind)) dialog.kill();
    }
    this.outgoing = this.outgoing.filter(({ ended }) => !ended);
  }

  private reviewWait(): void {
    const { able, all } = this.queue.frontends();
    if (this.hasDisplay || all.some(({ isBundled }) => !isBundled)) this.cameAfterDisplay = false;
    if (!this.requestWaits || able.length > 0) this.wait.end();
    // While such a request waited the agent would stay registered, and the user's next try would be denied too.
    else if (this.cameAfterDisplay && this.state.phase === "failed") this.denyRequests();
    else this.wait.begin();
  }

  private denyRequests(): void {
    this.cameAfterDisplay = false;
    this.send({ type: "requestsDenied" });
    const { failure } = this.state;
    const why = this.options.launch ? `failed (${failure?.reason ?? "it was not started"})` : "is turned off";
    this.options.report(
      `No frontend answers and the bundled dialog ${why}. Add PolkitDialog to your shell, ` +
        `or run "quickshell-polkit-agent prompt"; "quickshell-polkit-agent doctor" checks the set-up.`,
    );
    this.queue.denyAll("no frontend could show the request");
  }
}
