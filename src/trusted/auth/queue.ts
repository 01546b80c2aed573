// Shows one request at a time, in order. It joins the frontends to each request's machine, and applies the two rules:
// pam-control.ts for when PAM runs, and consent.ts for what becomes of its success.
import { createActor, type Actor } from "xstate";
import { NEVER, now } from "../../base/time/clock.ts";
import { decideConsent, type Success } from "./consent.ts";
import { FrontendRegistry } from "./frontend-registry.ts";
import type { Frontend } from "./frontend.ts";
import { HeldPassword } from "./held.ts";
import { requestMachine, type RequestEvent } from "./machine.ts";
import { orderForPam, type PamSituation } from "./pam-control.ts";
import type { FrontendState, Incoming, Policy, QueueView, Request, Ticket } from "./types.ts";
import { viewOf } from "./view.ts";

/** The system bus lets polkitd await 128 replies, and its cancellations need some of those. */
export const MAX_REQUESTS = 80;

interface Entry {
  actor: Actor<typeof requestMachine>;
  incoming: Incoming;
  request: Request;
  userActed: boolean;
  /** When text was last sent as an answer. */
  textSentAt: number;
  /** The success for which the frontends were last asked to report on the screen. */
  challengedFor?: Success;
}

/** It is called after each change, with the request that changed if it was a request. */
type Listener = (changed?: Request) => void;

function copyOf({ kind, isBundled, report, frozen }: FrontendState): FrontendState {
  return { kind, isBundled, report: report && { ...report }, frozen };
}

/** Each method that acts for a frontend either does what it says, or throws an error that names the cause. */
export class RequestQueue {
  readonly registry = new FrontendRegistry(() => this.advance());
  private entries: Entry[] = [];
  private current: Entry | null = null;
  private previousRequestEndedAt = NEVER;
  private readonly listeners: Listener[] = [];

  constructor(
    private readonly policy: Policy,
    private readonly newHandle: () => string,
  ) {}

  get requests(): Request[] {
    return this.entries.map((entry) => entry.request);
  }

  get size(): number {
    return this.entries.length;
  }

  get shown(): Request | null {
    return this.current?.request ?? null;
  }

  subscribe(listener: Listener): void {
    this.listeners.push(listener);
  }

  view(): QueueView {
    const { registry } = this;
    return {
      requests: () => this.requests,
      size: () => this.size,
      frontends: () => ({
        all: Array.from(registry.frontends, copyOf),
        able: registry.able.map(copyOf),
        locked: registry.lockedHint,
      }),
      subscribe: (listener) => this.subscribe(listener),
      dismiss: (handle) => this.dismiss(handle),
      dismissAll: (reason) => this.dismissAll(reason),
      denyAll: (cause) => this.denyAll(cause),
    };
  }

  setLocked(locked: boolean): void {
    this.registry.setLockedHint(locked);
  }

  add(incoming: Incoming): Ticket {
    const { policy } = this;
    const pam = "pam" in incoming ? incoming.pam : null;
    const actor = createActor(requestMachine, { input: { policy, pam, held: new HeldPassword() } });
    const handle = this.newHandle();
    let amended: Pick<Request, "app" | "summary"> = { app: null };
    // The machine's fields come last, so that nothing that describes a request can give it an outcome.
    const view = (userActed: boolean): Request => ({
      ...incoming.facts,
      ...amended,
      handle,
      maxAttempts: policy.maxAttempts,
      userActed,
      ...viewOf(actor.getSnapshot()),
    });
    const entry: Entry = { actor, incoming, request: view(false), userActed: false, textSentAt: NEVER };
    const update = (): void => this.update(entry, view(entry.userActed));
    const send = (event: RequestEvent): void => {
      if (!entry.request.outcome) actor.send(event);
    };

    this.entries.push(entry);
    actor.subscribe({ next: update, error: update });
    actor.start();
    if (this.size > MAX_REQUESTS)
      send({ type: "DENY", cause: `${MAX_REQUESTS} requests are waiting already` });
    return {
      describe: (description) => send({ type: "DESCRIBE", description }),
      amend: (news) => {
        // A finger may have been on its way to the reader before the new warning was there to read.
        const hasNewWarning = (news.summary?.warnings.length ?? 0) > (amended.summary?.warnings.length ?? 0);
        if (hasNewWarning && entry === this.current) this.registry.noteDistraction();
        amended = { ...amended, ...news };
        update();
      },
      dismiss: (reason) => send({ type: "DISMISS", reason }),
      callerLeft: () => send({ type: "DISMISS", reason: "the caller went away", callerLeft: true }),
      deny: (cause) => send({ type: "DENY", cause }),
    };
  }

  /** Takes ownership of the buffer, unless it throws. */
  answer(handle: string, answer: Buffer, promptId?: number, from?: Frontend): void {
    const entry = this.shownEntry(handle);
    const { actor, request } = entry;
    // An answer without `prompt_id` comes from a frontend that draws no offered field. It is taken for the offer only
    // after a wrong password, when the offer repeats the prompt that this frontend has just shown.
    const mayMeanOffer = promptId !== undefined || actor.getSnapshot().context.knownWrongPassword;
    const offered = request.offer.status === "open" && mayMeanOffer ? request.offer.prompt : null;
    const prompt = request.prompt ?? offered;
    if (!prompt) throw new Error("no prompt is open");
    if (promptId !== undefined && promptId !== prompt.id)
      throw new Error("prompt_id is not that of the open prompt");
    if (
      this.registry.visibility !== "seen" &&
      (answer.length === 0 || !this.registry.mayAnswerBehindLock(from))
    )
      throw new Error(
        "no prompt is open to this frontend: the request is hidden, and only a terminal may send its password",
      );
    if (answer.length > 0) entry.textSentAt = now();
    actor.send({ type: "ANSWER", answer });
  }

  selectIdentity(handle: string, uid: number): void {
    const { actor, request } = this.shownEntry(handle);
    if (!request.identities.some((identity) => identity.uid === uid)) {
      throw new Error(`uid ${uid} is not one of the identities offered`);
    }
    actor.send({ type: "SELECT_IDENTITY", uid });
  }

  restartReader(handle: string): void {
    const { actor, request } = this.shownEntry(handle);
    if (!request.hints.reader) throw new Error("no restart of the reader is offered");
    actor.send({ type: "RESTART_READER" });
  }

  /** The user's Allow. It needs no check of the screen, because hiding the request pauses it and withdraws the question. */
  confirm(handle: string): void {
    const { actor, request } = this.shownEntry(handle);
    if (request.phase !== "confirming") throw new Error("no confirmation is asked for");
    actor.send({ type: "CONFIRM" });
  }

  /** Notes a keystroke or a click on the request's card. No grant depends on it. */
  noteUserAct(handle: string): void {
    if (this.current?.request.handle === handle) this.current.userActed = true;
  }

  /** Returns how many requests were dismissed. */
  dismiss(handle: string | undefined): number {
    if (!handle) return 0;
    this.entry(handle).actor.send({ type: "DISMISS", reason: "dismissed by the user" });
    return 1;
  }

  dismissAll(reason: string): number {
    return this.endAll({ type: "DISMISS", reason });
  }

  denyAll(cause: string): number {
    return this.endAll({ type: "DENY", cause });
  }

  private endAll(event: RequestEvent): number {
    // The last in line ends first, so that none is shown on its way out.
    const ending = this.entries.toReversed();
    for (const { actor } of ending) actor.send(event);
    return ending.length;
  }

  private entry(handle: string): Entry {
    const entry = this.entries.find(({ request }) => request.handle === handle);
    if (!entry) throw new Error("no open request has that cookie");
    return entry;
  }

  private shownEntry(handle: string): Entry {
    const entry = this.entry(handle);
    if (entry !== this.current) throw new Error("that request is not shown yet");
    return entry;
  }

  private update(entry: Entry, request: Request): void {
    if (entry.request.outcome) return;
    entry.request = request;
    if (request.outcome) {
      const { dismissal, problem } = request;
      entry.incoming.settle(request.outcome, dismissal || problem?.cause || (problem?.code ?? ""));
      this.entries = this.entries.filter((other) => other !== entry);
    }
    this.notify(request);
    if (request.outcome && this.current === entry) {
      this.show(null);
      this.previousRequestEndedAt = now();
      // A touch that was meant for this request must not count for the next. The exception is a grant that empties the
      // queue: the user has seen it succeed, and a script may well ask again at once.
      if (request.outcome !== "granted" || this.size > 0) this.registry.noteDistraction();
    }
    this.advance();
  }

  private show(entry: Entry | null): void {
    this.current = entry;
    this.registry.nextRequest(entry !== null);
  }

  private advance(): void {
    const { registry } = this;
    const [first] = this.entries;
    const canBeShown = registry.lockedHint ? registry.anyMayAnswerBehindLock : registry.frontends.size > 0;
    if (!this.current && first?.request.identity && canBeShown) this.show(first);
    // The listeners come first, so that the dialog never waits for the helper to be spawned.
    this.notify();
    if (this.current) this.applyRules(this.current);
  }

  private applyRules(entry: Entry): void {
    const order = orderForPam(this.situationOf(entry));
    const { success } = entry.actor.getSnapshot().context;
    if (order === "pause") entry.actor.send({ type: "PAUSE" });
    else if (order !== "leave as it is") this.start(entry, order === "start behind a lock");
    else if (success) this.judge(entry, success);
  }

  private situationOf({ actor, request }: Entry): PamSituation {
    const snapshot = actor.getSnapshot();
    const { plan } = snapshot.context;
    const startedHow = plan.startedBehindLock ? "behind a lock" : "normally";
    const atPrompt = snapshot.matches({
      open: { conversing: { first: "prompting", passwordField: "pamHasAsked" } },
    });
    return {
      visibility: this.registry.visibility,
      reconnecting: this.registry.reconnecting,
      terminalMayAnswer: this.registry.anyMayAnswerBehindLock,
      warningMayCome: request.summary?.checking === true,
      started: snapshot.matches({ open: "waiting" }) ? "no" : startedHow,
      promptIsOpen: request.prompt !== null || request.offer.status === "open",
      // A face module's camera goes on looking while its prompt is open.
      waitsOnlyForPrompt: atPrompt && !plan.face,
    };
  }

  private start({ actor, incoming, request }: Entry, startedBehindLock: boolean): void {
    if (!("pam" in incoming)) return actor.send({ type: "DENY", cause: incoming.failure });
    if (!request.identity) return;
    const plan = { ...incoming.pam.plan(request.identity), startedBehindLock };
    // Code outside the trusted path can read the plan, and the consent rule depends on these parts of it.
    for (const part of [plan, plan.face, plan.keyCues]) Object.freeze(part);
    actor.send({ type: "START", plan });
  }

  private judge(entry: Entry, success: Success): void {
    const challenged = entry.challengedFor === success;
    const facts = {
      ...success,
      confirmSilentSuccess: this.policy.confirmSilentSuccess,
      lastDistractionAt: this.registry.lastDistractionAt,
      previousRequestEndedAt: this.previousRequestEndedAt,
      reports: { ...this.registry.screenReports(challenged), textSentAt: entry.textSentAt },
    };
    const verdict = decideConsent(facts, success.at);
    if (verdict !== "needs screen report") {
      entry.actor.send({ type: "VERDICT", verdict });
    } else if (!challenged) {
      entry.challengedFor = success;
      this.registry.challenge();
    }
  }

  private notify(changed?: Request): void {
    for (const listener of this.listeners) listener(changed);
  }
}
