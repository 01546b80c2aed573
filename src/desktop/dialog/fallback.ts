// When the bundled dialog is started, replaced and ended. This is a pure state machine: supervisor.ts feeds it
// events and carries out its effects.

/** A dialog that keeps crashing or freezing is started this many times for the requests that are open. */
const MAX_LAUNCHES = 3;
/** On a cold disk or a busy machine, Quickshell can take very long to load. */
export const LOADING_MS = 120_000;
/** At login the user's own shell is often on its way, so a dialog that is kept loaded waits this long for it. */
const PRELOAD_AFTER_MS = 1000;
/** The wait before a broken dialog is tried again doubles from the first of these to the second. */
const FIRST_RETRY_MS = 2000;
const LAST_RETRY_MS = 30_000;

export type Phase =
  /** No dialog runs, and none is called for. */
  | "stopped"
  /** A dialog will be started shortly, to keep it loaded or to see whether it has been repaired. */
  | "scheduled"
  /** A dialog has been started, and has not connected yet. */
  | "loading"
  | "running"
  /** It runs, but is not kept loaded and has no request, so it will be released shortly. */
  | "unused"
  /** It has failed, and is not tried again for the requests that are open. */
  | "failed"
  /** The agent is stopping, or the dialog is turned off. */
  | "disabled";

export interface State {
  phase: Phase;
  /** How often it has been started since the queue last filled or emptied, or since it last gave way. */
  launches: number;
  /** Why the dialog does not work. This stays through the retries, until a dialog connects. */
  failure?: { reason: string; retryMs: number };
}

/** What the requests, the other frontends and the settings ask of the dialog at this moment. */
export interface Demand {
  requestOpen: boolean;
  /** A request is waiting, and no other frontend will show it. */
  needed: boolean;
  /** One of the user's own frontends does the dialog's job. */
  superseded: boolean;
  /** There is a display, and no frontend on it. */
  desktopEmpty: boolean;
  keepLoaded: boolean;
  /** How long a dialog that is not kept loaded stays after its last request. */
  unusedMs: number;
}

export type Event =
  | { type: "demandChanged" | "queueFilledOrEmptied" | "displayCame" | "displayWent" | "agentStops" }
  /** The time that `timeoutOf` gave for this phase has passed. */
  | { type: "timeout" }
  /** The open requests have waited too long for a frontend, and are being denied. */
  | { type: "requestsDenied" }
  | { type: "connected" | "froze" }
  | { type: "exited"; reason: string };

export type Effect =
  /** A `minimal` launch leaves out the variables that can break Qt: see environment.ts. */
  | { type: "launch"; minimal: boolean }
  | { type: "kill" }
  /** Hang up on it. It exits by itself once the user has stopped typing into it. */
  | { type: "release" }
  /** Hang up on a frozen dialog, and kill it as soon as no keystroke would fall through to the window behind. */
  | { type: "discard" };

export interface Step {
  state: State;
  effects: Effect[];
}

const stay = (state: State): Step => ({ state, effects: [] });
const enter = (phase: Phase, state: State, ...effects: Effect[]): Step => ({
  state: { ...state, phase },
  effects,
});

export const hasProcess = ({ phase }: State): boolean => ["loading", "running", "unused"].includes(phase);

function launch(state: State, launches = state.launches + 1): Step {
  return enter("loading", { ...state, launches }, { type: "launch", minimal: launches >= MAX_LAUNCHES });
}

function fail(state: State, reason: string, ...effects: Effect[]): Step {
  const retryMs = state.failure ? Math.min(state.failure.retryMs * 2, LAST_RETRY_MS) : FIRST_RETRY_MS;
  return enter("failed", { ...state, failure: { reason, retryMs } }, ...effects);
}

/** A dialog that fails only on a request would connect again at once, and leave no time to use a terminal's prompt. */
function failForLong(state: State, reason: string, ...effects: Effect[]): Step {
  return enter("failed", { ...state, failure: { reason, retryMs: LAST_RETRY_MS } }, ...effects);
}

function whileAbsent(state: State, event: Event, demand: Demand): Step {
  if (demand.needed) return launch(state);
  // By the time that frontend leaves, earlier launches and their failure will be old news.
  if (demand.superseded) return enter("stopped", { ...state, launches: 0, failure: undefined });
  const worthStarting = demand.keepLoaded || state.failure !== undefined;
  if (!worthStarting || !demand.desktopEmpty || demand.requestOpen) return enter("stopped", state);
  return event.type === "timeout" ? launch(state) : enter("scheduled", state);
}

function whileLoading(state: State, event: Event, demand: Demand): Step {
  switch (event.type) {
    case "connected":
      return enter("running", { ...state, failure: undefined });
    case "exited":
      // The same launch would fail in the same way, so go straight to the last one, which is minimal.
      return state.launches < MAX_LAUNCHES ? launch(state, MAX_LAUNCHES) : fail(state, event.reason);
    case "timeout":
    case "requestsDenied":
      return fail(state, "it did not come up in time", { type: "kill" });
    default:
      return demand.superseded ? enter("stopped", state, { type: "kill" }) : stay(state);
  }
}

function whileConnected(state: State, event: Event, demand: Demand): Step {
  function lost(reason: string, ...effects: Effect[]): Step {
    if (state.launches < MAX_LAUNCHES) return enter("stopped", state, ...effects);
    return demand.requestOpen ? failForLong(state, reason, ...effects) : fail(state, reason, ...effects);
  }

  switch (event.type) {
    case "exited":
      return lost(event.reason);
    case "froze":
      return lost("it stopped responding", { type: "discard" });
    case "requestsDenied":
      return failForLong(state, "it did not show the request in time", { type: "kill" });
    case "timeout":
      return enter("stopped", state, { type: "release" });
    default:
      if (demand.superseded) return enter("stopped", state, { type: "release" });
      return enter(demand.requestOpen || demand.keepLoaded ? "running" : "unused", state);
  }
}

/** Handles the event in the current phase. */
function react(state: State, event: Event, demand: Demand): Step {
  if (state.phase === "disabled") return stay(state);
  const kill: Effect[] = hasProcess(state) ? [{ type: "kill" }] : [];

  switch (event.type) {
    case "agentStops":
      return state.phase === "loading" ? enter("disabled", state, ...kill) : enter("disabled", state);
    // What became of a dialog on one display says nothing about the next.
    case "displayWent":
      return enter("stopped", { ...state, launches: 0, failure: undefined }, ...kill);
    case "displayCame":
      return stay({ phase: hasProcess(state) ? state.phase : "stopped", launches: 0 });
    case "queueFilledOrEmptied":
      return stay({ ...state, launches: 0 });
  }

  switch (state.phase) {
    case "stopped":
    case "scheduled":
      return whileAbsent(state, event, demand);
    case "loading":
      return whileLoading(state, event, demand);
    case "running":
    case "unused":
      return whileConnected(state, event, demand);
    case "failed":
      return demand.requestOpen ? stay(state) : enter("stopped", { ...state, launches: 0 });
  }
}

/** Handles the event, and then lets each phase that this leads to look at the demand. */
export function transition(from: State, event: Event, demand: Demand): Step {
  let { state, effects } = react(from, event, demand);
  for (let before: Phase | undefined; before !== state.phase;) {
    before = state.phase;
    const next = react(state, { type: "demandChanged" }, demand);
    state = next.state;
    effects = [...effects, ...next.effects];
  }
  return { state, effects };
}

/** How long after it is entered a phase gets its `timeout`. The phases that a healthy idle agent is in have none. */
export function timeoutOf({ phase, failure }: State, { unusedMs }: Demand): number | undefined {
  switch (phase) {
    case "scheduled":
      return failure?.retryMs ?? PRELOAD_AFTER_MS;
    case "loading":
      return LOADING_MS;
    case "unused":
      return unusedMs;
    default:
      return undefined;
  }
}
