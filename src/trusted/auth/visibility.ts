// Whether the user can see the current request. docs/architecture.md draws this chart, and a test holds it to that.
import { setup } from "xstate";
import type { Frontend } from "./frontend.ts";

export type Visibility = "unseen" | "seen" | "displaced" | "locked";

/** The strongest thing that is known of the screen, strongest first. `observe` picks it. */
export type Observation =
  /** logind's `LockedHint` is set. */
  | "LOCKED_HINT"
  /** A witness, as defined below, says that it is seen. */
  | "SEEN"
  /** A window is drawn, but a launcher or the like has taken its keyboard. */
  | "DISPLACED"
  /** A window says that it is not drawn. Most lock screens set no `LockedHint`, and show only in this way. */
  | "COVERED"
  /** A window is connected, but is still opening or has frozen. */
  | "NO_REPORT"
  /** There is no window, and a legacy frontend is connected. */
  | "LEGACY"
  /** There are only terminals, and one of them may be seen. */
  | "TERMINAL"
  /** There are only terminals, none may be seen, and one says that it has lost its focus. */
  | "UNFOCUSED"
  /** There are only terminals, and each has frozen or has yet to report. */
  | "TERMINAL_SILENT"
  /** No frontend has the request. A client that has not yet said `hello` is no frontend. */
  | "NOBODY";

/**
 * A witness is a frontend whose word counts that the request is seen. A terminal that can answer while the desktop
 * is locked may be an SSH session, so once a window has had the request, such a terminal is no witness. The terminal
 * of the earliest releases can't answer behind a lock, and is taken at its word.
 */
export function isWitness(frontend: Frontend, windowHadRequest: boolean): boolean {
  if (frontend.suppressed || frontend.report?.seen !== true) return false;
  return !(frontend.asksWhileLocked && windowHadRequest);
}

/** `showing` are the frontends that the request is given to: see window-choice.ts. */
export function observe(showing: Frontend[], lockedHint: boolean, windowHadRequest: boolean): Observation {
  if (lockedHint) return "LOCKED_HINT";
  if (showing.some((frontend) => isWitness(frontend, windowHadRequest))) return "SEEN";

  const windows = showing.filter(({ kind }) => kind === "window");
  if (windows.some(({ report }) => report?.displaced)) return "DISPLACED";
  if (windows.some(({ report }) => report?.seen === false)) return "COVERED";
  if (windows.length > 0) return "NO_REPORT";

  // A terminal loses its focus to a legacy frontend's dialog, so beside one its report means nothing.
  if (showing.some(({ kind }) => kind === "legacy")) return "LEGACY";
  const terminals = showing.filter(({ kind }) => kind === "terminal");
  if (terminals.some(({ report }) => report && report.seen !== false)) return "TERMINAL";
  if (terminals.some(({ report }) => report)) return "UNFOCUSED";
  return terminals.length > 0 ? "TERMINAL_SILENT" : "NOBODY";
}

/** The observations that say nothing about a lock screen, because no window has a report to give. */
const INCONCLUSIVE = ["NO_REPORT", "LEGACY", "TERMINAL", "UNFOCUSED", "TERMINAL_SILENT", "NOBODY"] as const;

const onInconclusive = <Transition>(transition: Transition) =>
  Object.fromEntries(INCONCLUSIVE.map((observation) => [observation, transition]));

/**
 * Each observation leads to its own state, with one exception that the chart is there to remember. A window that was
 * out of sight may have been behind a lock screen, and that stays so after it has crashed or frozen. So no inconclusive
 * observation leads from such a state to `seen`.
 *
 * In a state with the tag `mayBeLocked`, a terminal that has had a keystroke may ask for the password.
 */
export const visibilityMachine = setup({
  types: { events: {} as { type: Observation | "NEXT_REQUEST" }, tags: {} as "mayBeLocked" },
  // The registry provides this action. It runs when something that hid the request has gone.
  actions: { noteDistraction: () => undefined },
}).createMachine({
  id: "any",
  initial: "unseen",
  on: {
    LOCKED_HINT: ".locked.byLogind",
    SEEN: ".seen.reported",
    DISPLACED: ".displaced",
    COVERED: ".locked.byWindow",
    NO_REPORT: ".unseen.awaitingWindow",
    LEGACY: ".seen.assumed",
    TERMINAL: ".seen.reported",
    UNFOCUSED: ".unseen.unfocused",
    TERMINAL_SILENT: ".unseen.idle",
    NOBODY: ".unseen.idle",
    NEXT_REQUEST: ".unseen.idle",
  },
  states: {
    unseen: {
      initial: "idle",
      states: {
        idle: {},
        unfocused: { exit: "noteDistraction" },
        awaitingWindow: { tags: "mayBeLocked", on: onInconclusive({}) },
      },
    },
    seen: {
      initial: "reported",
      states: {
        reported: {},
        // A legacy frontend counts as seen for as long as it is connected.
        assumed: { on: { NOBODY: "reconnecting" } },
        // It has gone, as when its shell reloads. PAM goes on, so that the same prompt is there when it returns.
        reconnecting: {},
      },
    },
    displaced: { tags: "mayBeLocked", exit: "noteDistraction", on: onInconclusive("locked.byWindow") },
    locked: {
      initial: "byWindow",
      tags: "mayBeLocked",
      exit: "noteDistraction",
      states: {
        byWindow: { on: onInconclusive({}) },
        byLogind: {},
      },
    },
  },
});
