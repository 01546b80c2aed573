import { createActor, type Actor, type SnapshotFrom } from "xstate";
import { requestMachine, stateOf } from "./machine.ts";
import type { App, Converse, Incoming, Outcome, Policy, Request, State, Ticket } from "./types.ts";

/** The system bus lets polkitd await 128 replies, and its cancellations need some of those. */
export const MAX_REQUESTS = 80;

/** A touch this soon after another request or the lock screen has gone may have been meant for that. */
const STRAY_TOUCH_MS = 2000;

const OUTCOMES: Partial<Record<State, Outcome>> = {
  COMPLETED: "granted",
  CANCELLED: "dismissed",
  MAX_RETRIES_EXCEEDED: "denied",
  ERROR: "denied",
};

interface Entry {
  actor: Actor<typeof requestMachine>;
  request: Request;
  answered?: boolean;
}

/** Called after each change, with the request that changed, if it was one. */
type Listener = (changed?: Request) => void;

/**
 * Shows one request at a time, in order, and lets PAM run only while someone can see it.
 * The methods that act for a frontend throw an error that names the cause, and then change nothing.
 */
export class RequestQueue {
  private entries: Entry[] = [];
  private onScreen: Entry | null = null;
  private listeners: Listener[] = [];
  private frontendCount = 0;
  private locked = false;
  private strayUntil = 0;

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
    return this.onScreen?.request ?? null;
  }

  get frontends(): number {
    return this.frontendCount;
  }

  get needsFrontend(): boolean {
    return this.size > 0 && !this.locked;
  }

  subscribe(listener: Listener): void {
    this.listeners.push(listener);
  }

  setFrontends(count: number): void {
    this.frontendCount = count;
    this.advance();
  }

  setLocked(locked: boolean): void {
    if (locked === this.locked) return;
    this.locked = locked;
    if (locked) this.onScreen?.actor.send({ type: "PAUSE" });
    else this.strayUntil = Date.now() + STRAY_TOUCH_MS;
    this.advance();
  }

  add(incoming: Incoming): Ticket {
    const converse: Converse = (user, emit) => {
      entry.answered = false;
      return incoming.converse(user, (event) => {
        const stray = event.type === "SUCCESS" && !entry.answered && Date.now() < this.strayUntil;
        emit(stray ? { ...event, silent: true } : event);
      });
    };
    const actor = createActor(requestMachine, { input: { policy: this.policy, converse } });
    const fixed = {
      ...incoming.facts,
      app: null as App | null,
      handle: this.newHandle(),
      maxAttempts: this.policy.maxAttempts,
    };
    const view = (snapshot: SnapshotFrom<typeof requestMachine>): Request => {
      const state = stateOf(snapshot);
      return { ...snapshot.context, ...fixed, state, outcome: OUTCOMES[state] ?? null };
    };
    const entry: Entry = { actor, request: view(actor.getSnapshot()) };
    const update = (): void => this.update(entry, view(actor.getSnapshot()), incoming);
    const ticket: Ticket = {
      describe: (description) => send({ type: "DESCRIBE", description }),
      nameApp(app) {
        fixed.app = app;
        update();
      },
      dismiss: (reason) => send({ type: "DISMISS", reason }),
      deny: (cause) => send({ type: "DENY", cause }),
    };
    const send: typeof actor.send = (event) => {
      if (!entry.request.outcome) actor.send(event);
    };

    this.entries.push(entry);
    actor.subscribe({ next: update, error: update });
    actor.start();
    if (this.size > MAX_REQUESTS) ticket.deny(`${MAX_REQUESTS} requests are waiting already`);
    return ticket;
  }

  /** Takes ownership of the buffer unless it throws. */
  answer(handle: string, answer: Buffer, promptId?: number): void {
    const entry = this.shownEntry(handle);
    const { actor, request } = entry;
    if (!request.prompt) throw new Error("no prompt is open");
    if (promptId !== undefined && promptId !== request.prompt.id) {
      throw new Error("prompt_id is not that of the open prompt");
    }
    entry.answered = true;
    actor.send({ type: "ANSWER", answer });
  }

  selectIdentity(handle: string, uid: number): void {
    const { actor, request } = this.shownEntry(handle);
    if (!request.identities.some((identity) => identity.uid === uid)) {
      throw new Error(`uid ${uid} is not one of the identities offered`);
    }
    actor.send({ type: "SELECT_IDENTITY", uid });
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

  private endAll(event: Parameters<Entry["actor"]["send"]>[0]): number {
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

  private update(entry: Entry, request: Request, incoming: Incoming): void {
    if (entry.request.outcome) return;
    entry.request = request;
    if (request.outcome) {
      incoming.settle(request.outcome, request.dismissal || (request.problem?.message ?? ""));
      this.entries = this.entries.filter((other) => other !== entry);
    }
    this.notify(request);
    if (request.outcome && this.onScreen === entry) {
      this.onScreen = null;
      if (request.outcome !== "granted" || this.size > 0) this.strayUntil = Date.now() + STRAY_TOUCH_MS;
    }
    this.advance();
  }

  private advance(): void {
    const first = this.entries[0];
    const visible = this.frontendCount > 0 && !this.locked;
    if (visible && first?.request.identity) this.onScreen = first;
    // Listeners come first, so the dialog never waits for the helper to be spawned.
    this.notify();
    const actor = this.onScreen?.actor;
    if (visible && actor?.getSnapshot().matches({ open: "waiting" })) actor.send({ type: "START" });
  }

  private notify(changed?: Request): void {
    for (const listener of this.listeners) listener(changed);
  }
}
