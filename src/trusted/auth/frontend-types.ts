// What frontends report, and what the agent keeps of it.

/** A `presence` message. docs/protocol.md explains each field. */
export interface PresenceReport {
  seen?: boolean;
  displaced?: boolean;
  typing?: boolean;
  focused?: boolean;
  relayed?: boolean;
  keystroke_age_ms?: number;
}

/** A `presence_proof` message. `drawn` counts only from a frontend that reports none of the rest. */
export interface PresenceProof {
  drawn: boolean;
  focused?: boolean;
  frame_waits_ms?: number[];
  input_age_ms?: number;
}

/** What a frontend's last `presence` message comes to. */
export interface Report {
  /** It is undefined while a window is opening, and where a terminal can't tell. */
  seen?: boolean;
  /** The window is drawn, but another has taken the keyboard. */
  displaced?: boolean;
  /** An answer is half typed. */
  typing?: boolean;
}

export interface FrontendState {
  /** A client is `joining` until its `hello`. One that announces no `presence` is a `legacy` frontend. */
  kind: "joining" | "legacy" | "window" | "terminal";
  /** Whether it is the bundled dialog. */
  isBundled: boolean;
  /** Its last report on the current request, if it has sent one and has not frozen since. */
  report?: Report;
  /** Its report is overdue. */
  frozen: boolean;
}
