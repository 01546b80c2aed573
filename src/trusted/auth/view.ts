// What a snapshot of the machine means to the rest of the program. It decides nothing.
import type { SnapshotFrom } from "xstate";
import { LOOKING } from "./face.ts";
import type { requestMachine } from "./machine.ts";
import { awaited, currentNotices, isPasswordPrompt, passwordBeside, type Tracked } from "./progress.ts";
import type { AdviceCode, Hints, Offer, Outcome, Plan, Progress, Prompt, Request, State } from "./types.ts";

type Snapshot = SnapshotFrom<typeof requestMachine>;
type View = Progress & Pick<Request, "state" | "outcome" | "offer" | "starts" | "advice" | "hints">;

const OUTCOMES: Partial<Record<State, Outcome>> = {
  COMPLETED: "granted",
  CANCELLED: "dismissed",
  MAX_RETRIES_EXCEEDED: "denied",
  ERROR: "denied",
};

/** pam_fprintd's last words when it gives up. */
const READER_GAVE_UP = /^(Verification timed out|Failed to match fingerprint)/;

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

/** Whether the reader has given up in this conversation, and what it costs to start it again. */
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

/** Whether a face module is at work: by its last word, or by the stack while PAM has said nothing. */
function cameraLooks(context: Tracked): boolean {
  const { camera, passwordOnly } = context.plan;
  const last = currentNotices(context).at(-1);
  const asked = context.method === "PASSWORD";
  if (!camera || passwordOnly || (asked && !(camera.asksToo && context.prompt))) return false;
  return last ? LOOKING.test(last.text) : camera.first;
}

function hintsOf(snapshot: Snapshot, prompt: Prompt | null): Hints {
  const { context } = snapshot;
  const { plan, lockout } = context;
  if (!prompt || !isPasswordPrompt(prompt))
    return { emptyFails: plan.passwordOnly === true, typeAhead: false };
  const ready = snapshot.matches({ open: "ready" });
  // pam_unix asks only an account that has a password. Ahead of PAM, that is not known yet.
  const ahead = prompt === context.offered || prompt.id === context.aheadId;
  // Howdy's own Enter is let through until an attempt has failed. Held back, it costs half a second.
  const howdyAsks = !ahead && howdyPressesEnter(plan) && context.failedAttempts === 0;
  return {
    emptyFails: plan.passwordOnly || (plan.emptyFails && !ready && !howdyAsks && !(ahead && plan.mayBeBlank)),
    typeAhead: Math.min(lockout.failuresLeft ?? 0, plan.failuresToLock) > 1,
    reader: prompt === context.prompt && !ready && !plan.passwordOnly ? readerOf(context) : undefined,
  };
}

function lockAdviceOf(snapshot: Snapshot): AdviceCode | false {
  const { plan, lockout, problem } = snapshot.context;
  const ready = snapshot.matches({ open: "ready" });
  if (!ready && !snapshot.matches({ open: "conversing" })) return false;
  if (lockout.until > 0) return problem?.code !== "account_locked" && "locked";
  if (plan.failuresToLock <= 1) return enterStarts(snapshot) ? "start_may_lock" : "cancel_may_lock";
  return lockout.failuresLeft === 1 && "failure_will_lock";
}

/** Whether an empty answer starts PAM. */
const enterStarts = (snapshot: Snapshot): boolean =>
  snapshot.matches({ open: "ready" }) && !snapshot.context.plan.passwordOnly;

function adviceOf(snapshot: Snapshot, offer: Offer): AdviceCode[] {
  const { context } = snapshot;
  const ready = enterStarts(snapshot);
  const conversing = snapshot.matches({ open: "conversing" });
  const device = awaited(context);
  const password = passwordBeside(context, device);
  const advice: (AdviceCode | false)[] = [
    ready && password === "instead" && (device === "FIDO" ? "enter_for_key" : "enter_for_reader"),
    conversing && password === "as_well" && (device === "FIDO" ? "key_and_password" : "finger_and_password"),
    ready && context.plan.camera?.orPassword === true && "enter_to_start",
    conversing && cameraLooks(context) && "look_at_camera",
    offer.status === "held" && "held_for_key",
    lockAdviceOf(snapshot),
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
    callerLeft: snapshot.context.callerLeft,
    lockout: snapshot.context.lockout,
    hints: hintsOf(snapshot, prompt ?? snapshot.context.offered),
    prompt,
    state,
    offer,
    outcome: OUTCOMES[state] ?? null,
    starts: enterStarts(snapshot) ? snapshot.context.plan.opensWith : null,
    advice: adviceOf(snapshot, offer),
  };
}
