// What a snapshot of the machine means to the rest of the program. It decides nothing.
import type { SnapshotFrom } from "xstate";
import type { requestMachine } from "./machine.ts";
import { awaited, passwordBeside } from "./progress.ts";
import type { AdviceCode, Offer, Outcome, Progress, Request, State } from "./types.ts";

type Snapshot = SnapshotFrom<typeof requestMachine>;
type View = Progress & Pick<Request, "state" | "outcome" | "offer" | "starts" | "advice">;

const OUTCOMES: Partial<Record<State, Outcome>> = {
  COMPLETED: "granted",
  CANCELLED: "dismissed",
  MAX_RETRIES_EXCEEDED: "denied",
  ERROR: "denied",
};

const isBeside = (snapshot: Snapshot, beside: "holding" | "second"): boolean =>
  snapshot.matches({ open: { conversing: { beside } } });

function stateOf(snapshot: Snapshot, prompting: boolean): State {
  const { value, context } = snapshot;
  if (snapshot.status === "error" || value === "failed") return "ERROR";
  if (value === "granted") return "COMPLETED";
  if (value === "dismissed") return "CANCELLED";
  if (value === "exhausted") return "MAX_RETRIES_EXCEEDED";
  if (value.open === "confirming") return "WAITING_FOR_CONFIRMATION";
  if (prompting) return "WAITING_FOR_PASSWORD";
  const opening = snapshot.matches({ open: { conversing: { first: "opening" } } });
  if (value.open !== "waiting" && (!opening || isBeside(snapshot, "holding"))) return "AUTHENTICATING";
  return context.problem ? "AUTHENTICATION_FAILED" : "INITIATED";
}

function offerOf(snapshot: Snapshot): Offer {
  const { context } = snapshot;
  if (context.offered) return { status: "open", prompt: context.offered };
  if (context.secondPrompt || !(isBeside(snapshot, "holding") || isBeside(snapshot, "second")))
    return { status: "none" };
  return { status: awaited(context) === "FIDO" ? "held" : "checking" };
}

function adviceOf(snapshot: Snapshot, offer: Offer): AdviceCode[] {
  const { context } = snapshot;
  const ready = snapshot.matches({ open: "ready" });
  const conversing = snapshot.matches({ open: "conversing" });
  const device = awaited(context);
  const password = passwordBeside(context, device);
  const advice: (AdviceCode | false)[] = [
    ready && password === "instead" && (device === "FIDO" ? "enter_for_key" : "enter_for_reader"),
    conversing && password === "as_well" && (device === "FIDO" ? "key_and_password" : "finger_and_password"),
    offer.status === "held" && "held_for_key",
    context.plan.failuresToLock <= 1 && (ready ? "start_may_lock" : conversing && "cancel_may_lock"),
  ];
  return advice.filter((code) => code !== false);
}

export function viewOf(snapshot: Snapshot): View {
  const { identities, action, identity, method, notices, failedAttempts, methodFailure, problem, dismissal } =
    snapshot.context;
  const prompt = isBeside(snapshot, "second") ? snapshot.context.secondPrompt : snapshot.context.prompt;
  const state = stateOf(snapshot, prompt !== null);
  const offer = offerOf(snapshot);
  return {
    ...{ identities, action, identity, method, notices, failedAttempts, methodFailure, problem, dismissal },
    prompt,
    state,
    offer,
    outcome: OUTCOMES[state] ?? null,
    starts: snapshot.matches({ open: "ready" }) ? snapshot.context.plan.opensWith : null,
    advice: adviceOf(snapshot, offer),
  };
}
