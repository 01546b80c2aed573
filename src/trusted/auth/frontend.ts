import type { FrontendState, PresenceProof } from "./types.ts";

/** All that the agent knows of one connection to the frontend socket. */
export interface Frontend extends FrontendState {
  /** It must not show this request, because another frontend has it. window-choice.ts sets this. */
  suppressed: boolean;
  /** It is a terminal that announced `while_locked`: it may be asked for the password while the desktop is locked. */
  asksWhileLocked: boolean;
  /** Such a terminal has had a keystroke since the lock began. */
  keystrokeSinceLock: boolean;
  /** The id of the `presence_challenge` that it has yet to answer. */
  challenge?: number;
  /** Its reply to the last challenge. */
  proof?: PresenceProof;
  /** Runs until its `hello`, or its next `presence`, is overdue. */
  deadline?: NodeJS.Timeout;
}

/** Windows and terminals report whether they are seen. A legacy frontend can't. */
export function reportsPresence({ kind }: FrontendState): boolean {
  return kind === "window" || kind === "terminal";
}
