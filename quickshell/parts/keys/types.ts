// What QML tells the dialog's state machines, and what they tell it.
import type { PromptFacts } from "../../../src/base/typing/policy.ts";
import type { Phase } from "./chart.ts";

export interface Prompt extends PromptFacts {
  id: number;
  /** The prompt takes no text, and its Enter only starts PAM. */
  onlyStarts: boolean;
}

/** The open request, as far as the handling of keystrokes depends on it. */
export interface Facts {
  cookie: string;
  identity: number;
  prompt: Prompt | null;
  /** PAM has succeeded, and the user must allow or deny the request. */
  confirming: boolean;
  /** PAM is not running. */
  paused: boolean;
  /** How many warnings about the command the card shows. */
  warnings: number;
  /** Whether the card warns that one more failure will lock the account. */
  mayLock: boolean;
  /** The user has just started the command in a terminal, and so expects the prompt. */
  justStarted: boolean;
  /** The user was typing into a frontend that has gone. */
  interrupted: boolean;
  /** How the request is about to end. It is "abandoned" if its caller gave up or its time ran out. */
  ending: "" | "failed" | "abandoned" | "other";
}

/** What the compositor reveals about other windows that may have the keyboard. */
export type Hint =
  | { of: "window"; active: boolean }
  | { of: "layer"; name: string; open: boolean }
  | { of: "lock" }
  /** The user has clicked the card. */
  | { of: "click" };

export type KeyKind = "character" | "enter" | "shortcut" | "other";

/** Enter, a click on the main button, or a click on the line that starts a fingerprint reader or a security key. */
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
  /** The window has been made, or has been given its size. Qt draws frames for either, which prove nothing. */
  | { type: "reshaped" }
  | { type: "monitorGone" }
  | { type: "focus"; active: boolean }
  /** The user has touched the card on a touch screen, while it does not have the keyboard. */
  | { type: "tap" }
  | { type: "hint"; hint: Hint }
  | { type: "edited"; length: number }
  /** A keystroke that changed no text. */
  | { type: "key"; kind: KeyKind }
  | { type: "press"; press: Press }
  /** The card has emptied the field, since the agent would refuse its text. */
  | { type: "cleared" }
  | { type: "dismiss" }
  /** The agent has refused the last answer. */
  | { type: "refused" }
  /** The agent has sent a `presence_challenge`. */
  | { type: "challenge"; id: number };

export type Effect =
  /** Changes a pixel, so that a frame is drawn. */
  | { type: "nudge" }
  | { type: "askForLayers" }
  | { type: "submit"; blank: boolean; offered: boolean }
  | { type: "confirm" }
  | { type: "restartReader" }
  | { type: "cancel" }
  /** Empties the field. */
  | { type: "wipe" }
  /** Selects the text in the field, so that the next keystroke replaces it. */
  | { type: "select" }
  /** Replies to a `presence_challenge`. */
  | { type: "prove"; id: number; drawn: boolean; observed: { focused: boolean; frame_waits_ms: number[] } };

/** The state that decides what typing and Enter do. The first that applies counts, as in the table in docs/qml.md. */
export type Gate = "Draining" | "Unseen" | "Guarded" | "Early" | "Stalled" | "Open";

/** Why the last Enter sent nothing. */
export type Notice = "" | "fragment" | "unseen" | "enterAgain" | "overlaid";

/** Where the next window opens: on the compositor's choice of monitor, on the same one as before, or on the one with this index. */
export type Place = "focused" | "same" | number;

/** Whether KeyCatcher.qml is open, and whether it asks for the keyboard. */
export type Catcher = "none" | "ready" | "claiming";

export interface View {
  /** Which request the card draws: the open one, the last that failed, or the last of all. */
  showing: "nothing" | "open" | "failed" | "ended";
  /** The error that ended the last request is still on the card. */
  failed: boolean;
  /** Keystrokes are dropped, because they may be meant for a request that has ended. */
  draining: boolean;
  /** Such keystrokes are really coming. */
  dropping: boolean;
  gate: Gate;
  /** An Enter would be held back now. */
  guarded: boolean;
  notice: Notice;
  /** The user is in the middle of an answer. */
  typing: boolean;
  /** The identifiers of the question that was last drawn, and of the one that was last answered. */
  drawnKey: string;
  answeredKey: string;
  phase: Phase;
  place: Place;
  wantsKeyboard: boolean;
  catcher: Catcher;
  focused: boolean;
  seen: boolean;
  /** The card is seen and its frame rate has been measured, so work that would delay a frame may now be done. */
  settled: boolean;
  /** The card is out of sight, and not just because its window is still opening. */
  covered: boolean;
  /** The card is drawn, but another window has the keyboard. */
  displaced: boolean;
  windowUp: boolean;
  /** Milliseconds until a `tick` is due, or -1. */
  wakeIn: number;
}
