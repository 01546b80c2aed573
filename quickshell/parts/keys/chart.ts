// The phases of keyboard-grab.ts, and what moves it between them. A test checks the chart in docs/architecture.md against this.

export type Phase =
  /** There is no window. */
  | "closed"
  /** The window is open, but is not yet known to be drawn. It asks for the keyboard only if it makes an early claim. */
  | "hidden"
  /** The window is drawn, and waits for the compositor to give it the keyboard. */
  | "claiming"
  /** The window has the keyboard. */
  | "holding"
  /** The window has lost the keyboard. If frames stop too, a lock screen took it, and otherwise another window did. */
  | "blurred"
  /** The window is drawn, and another window has the keyboard. */
  | "displaced"
  /** The user has let other windows have the keyboard. */
  | "lent"
  /** The window checks that it is drawn and then withdraws its claim, since compositors act only on a new one. */
  | "regaining"
  /** The window is closed for a moment, to give the keyboard back or to move to another monitor. */
  | "reopening";

export type Cause =
  | "OPEN"
  /** A run of frames has come. */
  | "DRAWN"
  /** Frames have stopped for too long. */
  | "UNDRAWN"
  | "FOCUS"
  | "BLUR"
  | "REFUSED"
  | "RECLAIM"
  /** A newer overlay has taken the keyboard, and only a still newer window can win it back. */
  | "OUTRANKED"
  /** Another monitor may have become the active one. */
  | "FOLLOW"
  | "LEND"
  | "RESUME"
  /** The window has been closed for long enough to open again. */
  | "SHUT";

/** Besides these, the end of the card closes the window from any phase, and the loss of its monitor reopens it. */
export const CHART: Record<Phase, Partial<Record<Cause, Phase>>> = {
  closed: { OPEN: "hidden" },
  hidden: { DRAWN: "claiming", FOLLOW: "reopening", UNDRAWN: "reopening" },
  claiming: {
    FOCUS: "holding",
    REFUSED: "displaced",
    RECLAIM: "regaining",
    OUTRANKED: "reopening",
    FOLLOW: "reopening",
    UNDRAWN: "reopening",
  },
  holding: { BLUR: "blurred", FOLLOW: "reopening", UNDRAWN: "reopening" },
  blurred: { FOCUS: "holding", DRAWN: "displaced", LEND: "lent", RECLAIM: "regaining", UNDRAWN: "reopening" },
  displaced: { FOCUS: "holding", RECLAIM: "regaining", FOLLOW: "reopening", UNDRAWN: "reopening" },
  lent: { FOCUS: "holding", RESUME: "claiming", UNDRAWN: "reopening" },
  regaining: { FOCUS: "holding", DRAWN: "claiming", UNDRAWN: "reopening" },
  reopening: { SHUT: "hidden" },
};
