// Turns a snapshot of the request's machine into the `Request` that the rest of the program reads.
import type { SnapshotFrom } from "xstate";
import type { requestMachine } from "./machine.ts";
import { awaited, currentNotices, isPasswordPrompt, type Tracked } from "./progress.ts";
import type { Hints, Offer, Outcome, Phase, Plan, Progress, Prompt, Request, State } from "./types.ts";

type Snapshot = SnapshotFrom<typeof requestMachine>;
type View = Progress &
  Pick<Request, "state" | "phase" | "outcome" | "offer" | "awaited" | "starts" | "hints">;

const OUTCOMES: Partial<Record<State, Outcome>> = {
  COMPLETED: "granted",
  CANCELLED: "dismissed",
  MAX_RETRIES_EXCEEDED: "denied",
  ERROR: "denied",
};

/** pam_fprintd's last message when it gives up. */
const READER_GAVE_UP = /^(Verification timed out|Failed to match fingerprint)/;

const fieldIs = (snapshot: Snapshot, passwordField: "holding" | "second"): boolean =>
  snapshot.matches({ open: { conversing: { passwordField } } });

function phaseOf({ value, status }: Snapshot): Phase {
  if (typeof value === "string" || status === "error") return "ended";
  return typeof value.open === "string" ? value.open : "conversing";
}

function stateOf(snapshot: Snapshot, prompting: boolean): State {
  const { value, context } = snapshot;
  if (snapshot.status === "error" || value === "failed") return "ERROR";
  if (value === "granted") return "COMPLETED";
  if (value === "dismissed") return "CANCELLED";
  if (value === "exhausted") return "MAX_RETRIES_EXCEEDED";
  if (value.open === "confirming") return "WAITING_FOR_CONFIRMATION";
  if (prompting) return "WAITING_FOR_PASSWORD";
  const opening = snapshot.matches({ open: { conversing: { first: "opening" } } });
  if (value.open !== "waiting" && (!opening || fieldIs(snapshot, "holding"))) return "AUTHENTICATING";
  return context.problem ? "AUTHENTICATION_FAILED" : "INITIATED";
}

function offerOf(snapshot: Snapshot): Offer {
  const { context } = snapshot;
  if (context.offered) return { status: "open", prompt: context.offered };
  if (fieldIs(snapshot, "holding")) return { status: awaited(context) === "FIDO" ? "held" : "checking" };
  return { status: fieldIs(snapshot, "second") && !context.secondPrompt ? "checking" : "none" };
}

/** Whether the fingerprint reader has given up in this conversation, and what it costs to start it again. */
function readerOf(context: Tracked): Hints["reader"] {
  const { plan, lockout } = context;
  const said = currentNotices(context);
  const gaveUp = plan.password.FINGERPRINT === "instead" || READER_GAVE_UP.test(said.at(-1)?.text ?? "");
  if (!gaveUp || !said.some(({ method }) => method === "FINGERPRINT")) return undefined;
  if (!plan.countsBreakOff) return "free";
  // The restart is one failure, and walking away from the new conversation would be another.
  return (lockout.failuresLeft ?? 0) > 2 ? "counted" : undefined;
}

const howdyPressesEnter = ({ face }: Plan): boolean => (face?.howdysEnter ?? "never") !== "never";

/** Whether a frontend should hold back an empty answer to this password prompt, since it could only fail. */
function emptyFails(context: Tracked, phase: Phase, prompt: Prompt): boolean {
  const { plan } = context;
  if (plan.startedBehindLock) return true;
  if (!plan.emptyFails || phase === "askingAhead") return false;
  // pam_unix asks only an account that has a password. For a prompt that is shown ahead of PAM, that is not known yet.
  const isAheadOfPam = prompt === context.offered || prompt.id === context.aheadId;
  if (isAheadOfPam) return !plan.mayBeBlank;
  // Howdy's own Enter is let through until an attempt has failed. Holding it back would delay a match by half a second.
  return !howdyPressesEnter(plan) || context.failedAttempts > 0;
}

function hintsOf(context: Tracked, phase: Phase, prompt: Prompt | null): Hints {
  const { plan, lockout } = context;
  if (!prompt || !isPasswordPrompt(prompt))
    return { emptyFails: plan.startedBehindLock === true, typeAhead: false };
  const mayRestartReader = prompt === context.prompt && phase !== "askingAhead" && !plan.startedBehindLock;
  return {
    emptyFails: emptyFails(context, phase, prompt),
    typeAhead: Math.min(lockout.failuresLeft ?? 0, plan.breakOffsToLock) > 1,
    reader: mayRestartReader ? readerOf(context) : undefined,
  };
}

export function viewOf(snapshot: Snapshot): View {
  const { context } = snapshot;
  const prompt = fieldIs(snapshot, "second") ? context.secondPrompt : context.prompt;
  const state = stateOf(snapshot, prompt !== null);
  const phase = phaseOf(snapshot);
  // Each field is named, because the context also holds PAM and the held password, which must not leave this folder.
  return {
    identities: context.identities,
    action: context.action,
    identity: context.identity,
    method: context.method,
    notices: context.notices,
    conversationStart: context.conversationStart,
    failedAttempts: context.failedAttempts,
    methodFailure: context.methodFailure,
    problem: context.problem,
    dismissal: context.dismissal,
    callerLeft: context.callerLeft,
    lockout: context.lockout,
    plan: context.plan,
    prompt,
    state,
    phase,
    outcome: OUTCOMES[state] ?? null,
    offer: offerOf(snapshot),
    awaited: awaited(context),
    starts: phase === "askingAhead" && !context.plan.startedBehindLock ? context.plan.opensWith : null,
    hints: hintsOf(context, phase, prompt ?? context.offered),
  };
}
