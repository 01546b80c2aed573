// Who has the keyboard. docs/architecture.md draws this table, and a test holds it to that.

export type Phase =
  /** There is no window. */
  | "closed"
  /** The window is up, and does not ask for the keyboard until it is drawn. */
  | "hidden"
  | "claiming"
  | "holding"
  /** The keyboard has gone. Frames will tell a lock screen from another window. */
  | "blurred"
  /** It is drawn, and another window has the keyboard. */
  | "displaced"
  /** The same, by the user's wish. */
  | "lent"
  /** It has stopped asking, since a compositor heeds only a new claim. */
  | "regaining"
  /** The window is down for a moment. One that is not drawn can give the keyboard back in no other way. */
  | "reopening";

export type Cause =
  | "OPEN"
  | "DRAWN"
  | "UNDRAWN"
  | "FOCUS"
  | "BLUR"
  | "REFUSED"
  | "RECLAIM"
  | "OUTRANKED"
  | "FOLLOW"
  | "LEND"
  | "RESUME"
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
