// What QML tells the machines, and what they tell it.
import type { PromptFacts } from "../../../src/base/typing/policy.ts";
import type { Phase } from "./chart.ts";

export interface Prompt extends PromptFacts {
  id: number;
  /** It takes no text: an Enter starts PAM. */
  onlyStarts: boolean;
}

/** The open request, as far as keys depend on it. */
export interface Facts {
  cookie: string;
  identity: number;
  prompt: Prompt | null;
  confirming: boolean;
  /** PAM is not running. */
  paused: boolean;
  /** How many warnings of what it would run stand on the card. */
  warnings: number;
  /** Whether the card warns that one more failure will lock the account. */
  mayLock: boolean;
  /** The user has just started the command in a terminal, and so expects the prompt. */
  justStarted: boolean;
  /** The user was typing into a frontend that has gone. */
  interrupted: boolean;
  /** How it is about to end. It is "abandoned" where its caller gave up or its time ran out. */
  ending: "" | "failed" | "abandoned" | "other";
}

/** What the compositor lets on about who else has the keyboard. */
export type Hint =
  | { of: "window"; active: boolean }
  | { of: "layer"; name: string; open: boolean }
  | { of: "lock" }
  /** The user has clicked the card. */
  | { of: "click" };

export type KeyKind = "character" | "enter" | "shortcut" | "other";

/** A click on the main button, or on the line that starts a reader or a key. */
export type Press = "enter" | "click" | "start";

export type Event =
  | { type: "tick" }
  | { type: "request"; facts: Facts | null }
  | { type: "settings"; released: boolean; floating: boolean; screens: number; errorMs: number }
  /** The agent has named the compositor's process. The name is empty while that is unknown. */
  | { type: "compositor"; name: string }
  /** niri's reply to `askForLayers`, or an empty one if niri could not be asked. */
  | { type: "layers"; reply: string }
  /** KeyCatcher.qml has been given the keyboard. */
  | { type: "caught" }
  | { type: "frame" }
  /** A frame is about to be drawn. */
  | { type: "drawing" }
  /** Qt has exposed the window, which draws a frame that the compositor has not asked for, or has stopped exposing it. */
  | { type: "exposed" }
  /** The window has been made, or has been given its size. Either brings frames of its own. */
  | { type: "reshaped" }
  | { type: "monitorGone" }
  | { type: "focus"; active: boolean }
  | { type: "tap" }
  | { type: "hint"; hint: Hint }
  | { type: "edited"; length: number }
  /** A key that changed no text. */
  | { type: "key"; kind: KeyKind }
  | { type: "press"; press: Press }
  /** The card has emptied the field, since the agent would refuse its text. */
  | { type: "cleared" }
  | { type: "dismiss" }
  /** The agent has refused the last answer. */
  | { type: "refused" }
  | { type: "challenge"; id: number };

export type Effect =
  /** Changes a pixel, so that a frame is drawn. */
  | { type: "nudge" }
  | { type: "askForLayers" }
  | { type: "submit"; blank: boolean; offered: boolean }
  | { type: "confirm" }
  | { type: "restartReader" }
  | { type: "cancel" }
  | { type: "wipe" }
  | { type: "select" }
  | { type: "prove"; id: number; drawn: boolean; observed: { focused: boolean; frame_waits_ms: number[] } };

/** The first that holds decides what a key counts as. docs/qml.md has them as a table. */
export type Gate = "Draining" | "Unseen" | "Guarded" | "Early" | "Stalled" | "Open";

/** Why the last Enter sent nothing. */
export type Notice = "" | "fragment" | "unseen" | "enterAgain" | "overlaid";

/** Where the next window opens: where the compositor likes, where the last one was, or on that one of the screens. */
export type Place = "focused" | "same" | number;

/** Whether KeyCatcher.qml is open, and whether it asks for the keyboard. */
export type Catcher = "none" | "ready" | "claiming";

export interface View {
  /** Which request the card draws: the open one, the last that failed, or the last of all. */
  showing: "nothing" | "open" | "failed" | "ended";
  failed: boolean;
  draining: boolean;
  dropping: boolean;
  gate: Gate;
  guarded: boolean;
  notice: Notice;
  typing: boolean;
  drawnKey: string;
  answeredKey: string;
  phase: Phase;
  place: Place;
  wantsKeyboard: boolean;
  catcher: Catcher;
  focused: boolean;
  seen: boolean;
  /** It is seen, and has been judged to be on a brisk screen or a slow one. Other work may now hold up its frames. */
  settled: boolean;
  covered: boolean;
  displaced: boolean;
  windowUp: boolean;
  /** Milliseconds until a `tick` is due, or -1. */
  wakeIn: number;
}
