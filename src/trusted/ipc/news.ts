// What each frontend may be told of the current request. A frontend that must not ask now gets no prompt.
import { reportsPresence, type Frontend } from "../auth/frontend.ts";
import type { RequestQueue } from "../auth/queue.ts";
import type { Request, Words } from "../auth/types.ts";
import type { ToFrontend } from "./protocol.ts";
import { resultOf, updates, type Shown } from "./updates.ts";

/** AUTHENTICATION_FAILED, as the C++ agent numbers it. */
const FAILED = 4;

/** What one connection has been told so far. */
export interface ClientState {
  frontend: Frontend;
  shown?: Shown;
  /** The last `dialog_wanted`, `desktop_locked` and `presence_challenge`. */
  wanted: boolean;
  locked: boolean;
  challenge?: number;
  /** The request that it holds half an answer to. */
  typingFor?: string;
  /** The request for which it has been sent `answer_interrupted`. */
  toldOfInterruption?: string;
  /** Its last answer named no prompt, as those of frontends written for the C++ agent do. */
  answersWithoutPromptId?: boolean;
}

/** While a request is hidden, every frontend but a terminal that may answer behind the lock is shown it as if PAM had not begun. */
function notBegun(request: Request, told?: Request): Request {
  if (request.outcome) return { ...request, notices: [] };
  return {
    ...request,
    state: "INITIATED",
    phase: "waiting",
    method: "NONE",
    prompt: null,
    offer: { status: "none" },
    notices: [],
    problem: null,
    methodFailure: told?.methodFailure ?? null,
  };
}

/** Tells a terminal whether a keystroke is wanted, and a window whether it may open. */
function* permissions(state: ClientState, { registry }: RequestQueue): Generator<ToFrontend> {
  const { frontend } = state;
  const locked = registry.mayBeLocked && frontend.asksWhileLocked && !frontend.keystrokeSinceLock;
  if (locked !== state.locked) yield { type: "desktop_locked", locked };
  state.locked = locked;
  if (frontend.kind !== "window") return;
  const wanted = !registry.lockedHint && !frontend.suppressed;
  if (wanted !== state.wanted) yield { type: "dialog_wanted", wanted };
  state.wanted = wanted;
}

/** `interrupted` is the request whose half-typed answer was lost with another frontend. It updates `state`. */
export function* newsFor(
  state: ClientState,
  queue: RequestQueue,
  words: Words,
  interrupted: string | undefined,
): Generator<ToFrontend> {
  const { registry, shown: current } = queue;
  const { frontend, shown: before } = state;
  yield* permissions(state, queue);
  if (!current) return;
  const request =
    registry.hidden && !registry.mayAnswerBehindLock(frontend) ? notBegun(current, before?.request) : current;

  // A legacy frontend can't tell a lock screen, so it would open behind one and take the keystrokes.
  if (!reportsPresence(frontend) && (frontend.suppressed || (registry.hidden && !before))) {
    // Only a result closes its dialog, so one that is suppressed is sent a result early.
    if (frontend.suppressed ? before : request.outcome) yield resultOf(request);
    state.shown = undefined;
    return;
  }
  if (!before && registry.lockedHint && !frontend.keystrokeSinceLock) return;

  const shown = { request, waiting: queue.size - (request.outcome ? 0 : 1) };
  state.shown = request.outcome ? undefined : shown;
  for (const message of updates(before, shown, words)) {
    yield message;
    if (state.answersWithoutPromptId && message.type === "authentication_error" && !request.outcome)
      yield { type: "authentication_state", cookie: request.handle, state: FAILED };
  }
  const wasInterrupted = frontend.kind === "window" && interrupted === request.handle && !request.outcome;
  if (wasInterrupted && state.toldOfInterruption !== interrupted) {
    state.toldOfInterruption = interrupted;
    yield { type: "answer_interrupted", cookie: interrupted };
  }
  if (frontend.challenge !== undefined && frontend.challenge !== state.challenge)
    yield { type: "presence_challenge", id: frontend.challenge };
  state.challenge = frontend.challenge;
}
