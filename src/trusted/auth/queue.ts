import { createActor, type Actor } from "xstate";
import { FrontendRegistry, type Frontend } from "./frontend-registry.ts";
import { ConsentRule } from "./consent.ts";
import { HeldPassword } from "./held.ts";
import { requestMachine, type RequestEvent } from "./machine.ts";
import type { FrontendState, Incoming, Policy, QueueView, Request, Ticket } from "./types.ts";
import { viewOf } from "./view.ts";

/** The system bus lets polkitd await 128 replies, and its cancellations need some of those. */
export const MAX_REQUESTS = 80;

interface Entry {
  actor: Actor<typeof requestMachine>;
  incoming: Incoming;
  request: Request;
}

/** Called after each change, with the request that changed, if it was one. */
type Listener = (changed?: Request) => void;

/**
 * Shows one request at a time, in order, and lets PAM run only while someone can see it.
 * The methods that act for a frontend throw an error that names the cause, and then change nothing.
 */
export class RequestQueue {
  readonly registry = new FrontendRegistry(() => this.advance());
  private readonly rule: ConsentRule;
  private entries: Entry[] = [];
  private onScreen: Entry | null = null;
  private listeners: Listener[] = [];

  constructor(
    private readonly policy: Policy,
    private readonly newHandle: () => string,
  ) {
    this.rule = new ConsentRule(policy.confirmSilentSuccess);
  }

  get requests(): Request[] {
    return this.entries.map((entry) => entry.request);
  }

  get size(): number {
    return this.entries.length;
  }

  get shown(): Request | null {
    return this.onScreen?.request ?? null;
  }

  subscribe(listener: Listener): void {
    this.listeners.push(listener);
  }

  view(): QueueView {
    const { registry } = this;
    const copies = (frontends: Iterable<FrontendState>): FrontendState[] =>
      Array.from(frontends, ({ kind, isBundled, report, frozen }) => ({
        kind,
        isBundled,
        report: report && { ...report },
        frozen,
      }));
    return {
      requests: () => this.requests,
      size: () => this.size,
      frontends: () => ({
        all: copies(registry.frontends),
        able: copies(registry.able),
        locked: registry.locked,
      }),
      subscribe: (listener) => this.subscribe(listener),
      dismiss: (handle) => this.dismiss(handle),
      dismissAll: (reason) => this.dismissAll(reason),
      denyAll: (cause) => this.denyAll(cause),
    };
  }

  setLocked(locked: boolean): void {
    if (locked === this.registry.locked) return;
    if (!locked) this.rule.screenChanged();
    this.registry.setLocked(locked);
  }

  add(incoming: Incoming): Ticket {
    const { policy, rule } = this;
    const demandProof = (): void => this.registry.demandProof();
    const input = { policy, rule, demandProof, pam: incoming.pam, held: new HeldPassword() };
    const actor = createActor(requestMachine, { input });
    const fixed = { handle: this.newHandle(), maxAttempts: policy.maxAttempts };
    let amended: Pick<Request, "app" | "summary"> = { app: null };
    // The machine has the last word, so nothing that describes a request can give it an outcome.
    const view = (): Request => ({ ...incoming.facts, ...amended, ...fixed, ...viewOf(actor.getSnapshot()) });
    const entry: Entry = { actor, incoming, request: view() };
    const update = (): void => this.update(entry, view());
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
        // A finger may have been on its way before the warning was there to read.
        const warned = (news.summary?.warnings.length ?? 0) > (amended.summary?.warnings.length ?? 0);
        if (warned && entry === this.onScreen) rule.screenChanged();
        amended = { ...amended, ...news };
        update();
      },
      dismiss: (reason) => send({ type: "DISMISS", reason }),
      callerLeft: () => send({ type: "DISMISS", reason: "the caller went away", callerLeft: true }),
      deny: (cause) => send({ type: "DENY", cause }),
    };
  }

  /** Takes ownership of the buffer unless it throws. */
  answer(handle: string, answer: Buffer, promptId?: number, from?: Frontend): void {
    const { actor, request } = this.shownEntry(handle);
    // An offer must be named: a frontend that knows nothing of offers has not shown one.
    const offered = request.offer.status === "open" && promptId !== undefined ? request.offer.prompt : null;
    const prompt = request.prompt ?? offered;
    if (!prompt) throw new Error("no prompt is open");
    if (promptId !== undefined && promptId !== prompt.id)
      throw new Error("prompt_id is not that of the open prompt");
    if (this.registry.hidden && (answer.length === 0 || !this.registry.admits(from)))
      throw new Error("no prompt is open but to the password, from a terminal that has had a key");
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

  confirm(handle: string): void {
    const { actor, request } = this.shownEntry(handle);
    if (request.state !== "WAITING_FOR_CONFIRMATION") throw new Error("no confirmation is asked for");
    actor.send({ type: "CONFIRM" });
  }

  /** Returns how many requests that was. */
  dismiss(handle: string | undefined): number {
    if (handle) this.entry(handle).actor.send({ type: "DISMISS", reason: "dismissed by the user" });
    return handle ? 1 : 0;
  }

  dismissAll(reason: string): number {
    return this.endAll({ type: "DISMISS", reason });
  }

  denyAll(cause: string): number {
    return this.endAll({ type: "DENY", cause });
  }

  private endAll(event: RequestEvent): number {
    // Last first, so that none is shown on its way out.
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
    if (entry !== this.onScreen) throw new Error("that request is not shown yet");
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
    if (request.outcome && this.onScreen === entry) {
      this.show(null);
      if (request.outcome !== "granted" || this.size > 0) this.rule.screenChanged();
    }
    this.advance();
  }

  private show(entry: Entry | null): void {
    this.onScreen = entry;
    this.registry.watch(entry !== null);
  }

  private advance(): void {
    const [first] = this.entries;
    const { frontends, locked, admitted } = this.registry;
    if (!this.onScreen && first?.request.identity && (locked ? admitted : frontends.size > 0))
      this.show(first);
    // Listeners come first, so the dialog never waits for the helper to be spawned.
    this.notify();
    if (this.onScreen) this.steer(this.onScreen);
  }

  /** Tells the machine what the registry means for it. */
  private steer({ actor, incoming, request }: Entry): void {
    const { hidden, seen, proof, admitted } = this.registry;
    const snapshot = actor.getSnapshot();
    const waiting = snapshot.matches({ open: "waiting" });
    const { passwordOnly } = snapshot.context.plan;
    // After the unlock, a password that is being checked is not broken off.
    const asks = request.prompt !== null || request.offer.status === "open";
    // The user may be fetching the answer. A prompt takes none meanwhile, and starting over would ask another.
    const spared =
      this.registry.displaced &&
      // A camera goes on looking beside its prompt.
      !snapshot.context.plan.face &&
      snapshot.matches({ open: { conversing: { first: "prompting", beside: "closed" } } });
    if (!waiting && (hidden ? !(admitted ? passwordOnly : spared && !passwordOnly) : passwordOnly && asks)) {
      actor.send({ type: "PAUSE" });
    } else if ((seen || admitted) && waiting && request.identity) {
      // An answer or a touch must not overtake a warning.
      if (request.summary?.checking) return;
      if (this.registry.covered) this.rule.screenChanged();
      this.registry.covered &&= hidden;
      actor.send({ type: "START", plan: { ...incoming.pam.plan(request.identity), passwordOnly: hidden } });
    } else if (proof && snapshot.matches({ open: "proving" })) {
      actor.send({ type: "PROOF", proof });
    }
  }

  private notify(changed?: Request): void {
    for (const listener of this.listeners) listener(changed);
  }
}
