// Judges what frontends report of the screen. They say what they observe, and only this file says what that means.
import type { PresenceProof, PresenceReport } from "./types.ts";

/** Qt draws two or three frames even for a window that the compositor does not show, as behind a lock screen. */
const MIN_FRAMES = 4;
/** A monitor that is on delivers a frame sooner than this. niri gives one that is off a frame a second. */
const SLOW_FRAME_MS = 250;
/** A single slow frame may be a stall of the machine. One that took this long may be a monitor that was off. */
const STOPPED_FRAME_MS = 1000;
/** A terminal keeps its focus while the monitor is off, so it needs a keystroke or a change of focus this recent. */
const FRESH_INPUT_MS = 5000;
/** For this long after a keystroke, the user is taken to be at a terminal whose focus proves nothing. */
const ATTENDED_MS = 60_000;
/** For this long after an answer, the dialogs of 3.0.0 and before say `drawn` even at one frame a second. */
const OLD_DIALOG_LENIENT_MS = 10_000;

export type Screen =
  /** The request is in front of the user, on a monitor that is on. */
  | "lit"
  /** The dialog has the keyboard and is drawn, but so slowly that the monitor may be off. */
  | "slow"
  /** No frontend is connected, and no window has ever had this request. A legacy frontend may exit on sending its answer. */
  | "disconnected"
  | "unproven";

export interface ScreenReports {
  /** The replies to the challenge, from those frontends that count as seen now. */
  proofs: { from: "window" | "terminal"; proof: PresenceProof }[];
  /** A challenge was sent, and no reply to it can still come. */
  complete: boolean;
  /** A legacy frontend, which can't report anything, is connected, and no window has ever had this request. */
  legacyShowsIt: boolean;
  disconnected: boolean;
  /** When any text, right or wrong, was last sent as an answer to this request. */
  textSentAt: number;
}

function judgeWindow(proof: PresenceProof, sinceTextSent: number): Screen {
  const waits = proof.frame_waits_ms;
  if (waits === undefined) {
    if (!proof.drawn) return "unproven";
    return sinceTextSent < OLD_DIALOG_LENIENT_MS ? "slow" : "lit";
  }
  if (proof.focused !== true || waits.length < MIN_FRAMES) return "unproven";
  const slowFrames = waits.filter((wait) => wait > SLOW_FRAME_MS);
  return slowFrames.length > 1 || slowFrames.some((wait) => wait > STOPPED_FRAME_MS) ? "slow" : "lit";
}

function judgeTerminal({ drawn, focused, input_age_ms }: PresenceProof): Screen {
  if (input_age_ms === undefined) return drawn ? "lit" : "unproven";
  return focused !== false && input_age_ms < FRESH_INPUT_MS ? "lit" : "unproven";
}

/** The best that any frontend has shown so far. */
export function judgeScreen(reports: ScreenReports, now: number): Screen {
  const screens = reports.proofs.map(({ from, proof }) =>
    from === "window" ? judgeWindow(proof, now - reports.textSentAt) : judgeTerminal(proof),
  );
  if (reports.legacyShowsIt || screens.includes("lit")) return "lit";
  if (screens.includes("slow")) return "slow";
  return reports.disconnected ? "disconnected" : "unproven";
}

/**
 * Whether the user sees a terminal, or undefined where that can't be told. Over SSH the focus is another machine's,
 * and a multiplexer may never hear that it has lost it, so there only a keystroke shows that someone is present.
 */
export function terminalIsSeen(report: PresenceReport): boolean | undefined {
  const { seen, focused, relayed, keystroke_age_ms = Infinity } = report;
  const isOldTerminal = relayed === undefined;
  if (isOldTerminal) return seen;
  if (focused === false) return false;
  if (focused === true && !relayed) return true;
  return keystroke_age_ms < ATTENDED_MS ? true : undefined;
}
