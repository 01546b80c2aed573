// The rule for what becomes of a success of PAM's. No other code can lead to a grant, except the user's own Allow.
// SECURITY.md shows CONSENT_RULES as a table, and a test holds that table to this file.
import { judgeScreen, type Screen, type ScreenReports } from "./screen.ts";

/** An answer that is this fresh leaves no time to lock the screen and then touch a security key. */
const FRESH_ANSWER_MS = 1000;
/** A slow machine draws slowly and takes long to check a password, so for this long slow frames are accepted. */
const RECENT_ANSWER_MS = 10_000;
/** A touch this soon after a lock screen or another request has gone may have been meant for that. */
const STRAY_TOUCH_MS = 2000;

/** What happened in the conversation that succeeded. conversation.ts gathers it. */
export interface Success {
  /** When PAM succeeded. All times here are those of base/time/clock.ts. */
  at: number;
  /** PAM was started while the desktop was locked, on a password from a terminal. */
  startedBehindLock: boolean;
  /** The PAM walk proves that the success can only have come from a right password. It is checked only behind a lock. */
  provenByPassword: boolean;
  /** When the user last answered a prompt of this conversation. It is null if they never did, or a prompt is still open. */
  answeredAt: number | null;
  /** The stack could have succeeded although every answer was wrong, as by a fingerprint after a mistyped password. */
  answersMayBeWrong: boolean;
  /** PAM's last message was a cue, such as "Place your finger on the reader", and no prompt is open. */
  endedWithCue: boolean;
  /** The PAM walk proves that the stack could not have succeeded after that cue without the touch. It is checked only with no answer. */
  provenByTouch: boolean;
  /** The agent pressed the Enter that a face module asked for, so the user has yet to confirm. */
  answeredByAgent: boolean;
}

export interface ConsentFacts extends Success {
  /** `confirm_silent_success` in config.toml. */
  confirmSilentSuccess: boolean;
  /** When a lock screen, a launcher or another request last gave way to this one, or a new warning appeared on it. */
  lastDistractionAt: number;
  /** When the previous request ended, however it ended. */
  previousRequestEndedAt: number;
  /** What the frontends have reported of the screen since the success. */
  reports: ScreenReports;
}

/** "ask" shows Allow and Deny. "needs screen report" is no verdict yet: the frontends must first report on the screen. */
export type Verdict = "grant" | "ask" | "deny" | "needs screen report";

interface ConsentRule {
  /** The condition, in the words of SECURITY.md. */
  when: string;
  applies(facts: ConsentFacts, now: number): boolean;
  /** A verdict, or the states of the screen that grant. In any other state the user is asked. */
  then: "grant" | "ask" | "deny" | Screen[];
}

function answeredWithin(ms: number, { answeredAt }: ConsentFacts, now: number): boolean {
  return answeredAt !== null && now - answeredAt < ms;
}

/** The first rule that applies decides. */
export const CONSENT_RULES: ConsentRule[] = [
  {
    when: "PAM was started behind a lock, and only a right password can have made it succeed",
    applies: (facts) => facts.startedBehindLock && facts.provenByPassword,
    then: "grant",
  },
  {
    when: "PAM was started behind a lock",
    applies: (facts) => facts.startedBehindLock,
    then: "deny",
  },
  {
    when: "You answered a prompt less than 1 s ago, and PAM's last message was not a cue",
    applies: (facts, now) => answeredWithin(FRESH_ANSWER_MS, facts, now) && !facts.endedWithCue,
    then: "grant",
  },
  {
    when: "You answered a prompt less than 10 s ago, and the stack could not have succeeded on wrong answers",
    applies: (facts, now) => answeredWithin(RECENT_ANSWER_MS, facts, now) && !facts.answersMayBeWrong,
    then: ["lit", "slow", "disconnected"],
  },
  {
    when: "You answered a prompt, and the stack could not have succeeded on wrong answers",
    applies: (facts) => facts.answeredAt !== null && !facts.answersMayBeWrong,
    then: ["lit", "disconnected"],
  },
  {
    when: "You answered a prompt",
    applies: (facts) => facts.answeredAt !== null,
    then: ["lit"],
  },
  {
    when: "The agent answered a face module's own request for an Enter",
    applies: (facts) => facts.answeredByAgent,
    then: "ask",
  },
  {
    when: "Something else had your attention less than 2 s ago",
    applies: (facts, now) => now - facts.lastDistractionAt < STRAY_TOUCH_MS,
    then: "ask",
  },
  {
    when: "PAM's last message was a cue, and the stack could not have succeeded without the touch",
    applies: (facts) => facts.endedWithCue && facts.provenByTouch,
    then: ["lit"],
  },
  {
    when: "`confirm_silent_success` is false, and the previous request ended at least 2 s ago",
    applies: (facts, now) =>
      !facts.confirmSilentSuccess && now - facts.previousRequestEndedAt >= STRAY_TOUCH_MS,
    then: ["lit"],
  },
  {
    when: "Anything else",
    applies: () => true,
    then: "ask",
  },
];

/** `now` is the time of the success, so that waiting for the frontends' reports changes no age. */
export function decideConsent(facts: ConsentFacts, now: number): Verdict {
  const then = CONSENT_RULES.find((rule) => rule.applies(facts, now))?.then ?? "ask";
  if (typeof then === "string") return then;
  if (then.includes(judgeScreen(facts.reports, now))) return "grant";
  return facts.reports.complete ? "ask" : "needs screen report";
}
