import { errorText } from "../../base/text/display.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";
import { isPassing, type Bus } from "../../trusted/polkit/bus.ts";
import { coalesced } from "./coalesced.ts";
import { currentSession, sessionById, watchSessions, type Session } from "./logind.ts";

const RETRY_MS = 1000;
/** Nobody waits longer for an attempt to register. */
const ATTEMPT_MS = 3000;
const NO_POLKITD = "Waiting for polkitd to start";

export interface RegistrationStatus {
  state:
    | "starting"
    | "registered"
    | "no_display"
    | "no_dialog"
    | "no_polkitd"
    | "no_session"
    | "rival"
    | "refused";
  text: string;
}

export interface RegistrationEvents {
  status(status: RegistrationStatus): void;
  /** polkitd or the session is gone, and the open requests with it. */
  orphaned(reason: string): void;
  /** After each look at logind and polkitd, which every signal of theirs causes. */
  checked(session: Session | null): void;
}

/** What the registration depends on, besides logind and polkitd. */
export interface Conditions {
  /** Brings the answers of the other two methods up to date. */
  refresh(session: Session | null): Promise<void>;
  hasDisplay(): boolean;
  /** Why the agent should not be registered now, if it should not. */
  whyUnwanted(): RegistrationStatus | undefined;
}

function unlessPassing(error: unknown): null {
  if (isPassing(error)) throw error;
  return null;
}

/** Keeps the agent registered for its session while it is wanted. It acts on signals and never polls. */
export class Registration {
  status: RegistrationStatus = { state: "starting", text: "Starting" };
  session: Session | null = null;
  /** The session that the current polkitd has us registered for. */
  registeredFor: string | undefined;
  /** A call got no reply, so polkitd may hold a registration that we don't know of. */
  private inDoubt = false;
  private running = false;
  private activation: Promise<unknown> | undefined;
  private readonly attempts = new Set<() => void>();
  readonly recheck: () => void = coalesced(
    async () => {
      if (!this.running) return;
      const answered = [...this.attempts];
      await this.check().catch((error: unknown) => this.failed(error));
      for (const done of answered) done();
    },
    (error) => this.failed(error),
  );

  constructor(
    private readonly bus: Bus,
    private readonly authority: Authority,
    private readonly conditions: Conditions,
    private readonly events: RegistrationEvents,
  ) {}

  async start(): Promise<void> {
    await Promise.all([
      this.authority.watchOwner(() => this.ownerChanged()),
      this.authority.watchChanges(this.recheck),
      watchSessions(this.bus, this.recheck),
    ]);
    this.running = true;
    if (!this.authority.owner) this.activate();
    this.recheck();
  }

  /** Resolves once the agent has looked afresh, whatever came of it, or has taken too long. */
  attempt(): Promise<void> {
    return new Promise((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        this.attempts.delete(done);
        resolve();
      };
      const timer = setTimeout(done, ATTEMPT_MS).unref();
      this.attempts.add(done);
      this.recheck();
    });
  }

  async stop(): Promise<void> {
    this.running = false;
    if (this.registeredFor) await this.authority.unregister(this.registeredFor);
  }

  private failed(error: unknown): void {
    if (!this.running) return;
    if (isPassing(error)) setTimeout(this.recheck, RETRY_MS).unref();
    else this.setStatus("refused", `polkitd refused the registration: ${errorText(error)}`);
  }

  private ownerChanged(): void {
    this.registeredFor = undefined;
    this.inDoubt = false;
    this.events.orphaned("polkitd went away");
    if (!this.authority.owner) {
      this.setStatus("no_polkitd", NO_POLKITD);
      // systemd drops a start that comes before it has seen the end, and the bus then holds every caller for 25 s.
      this.activateLater();
    }
    this.recheck();
  }

  /** If polkitd can't be started, its name will tell when it is. */
  private activate(): void {
    if (this.authority.owner) return;
    this.setStatus("no_polkitd", NO_POLKITD);
    this.activation = this.authority
      .activate()
      .catch((error: unknown) => isPassing(error) && this.activateLater());
  }

  private activateLater(): void {
    setTimeout(() => this.running && this.activate(), RETRY_MS).unref();
  }

  /** A further login may become the user's display session. The one whose display we have keeps its agent. */
  private async findSession(): Promise<Session | null> {
    const current = await currentSession(this.bus).catch(unlessPassing);
    if (!this.session || this.session.id === current?.id || !this.conditions.hasDisplay()) return current;
    const served = await sessionById(this.bus, this.session.id).catch(unlessPassing);
    return served && !served.closing ? served : current;
  }

  private async check(): Promise<void> {
    const session = await this.findSession();
    if (this.session && this.session.id !== session?.id) this.events.orphaned("the session ended");
    this.session = session;
    if (this.inDoubt || (session && this.registeredFor && this.registeredFor !== session.id))
      await this.startAfresh();
    this.events.checked(session);
    await this.conditions.refresh(session);
    if (!this.authority.owner) await this.activation;
    if (!this.authority.owner || !this.running) return;
    const unwanted = this.conditions.whyUnwanted();
    if (!session) this.setStatus("no_session", "Waiting for a login session");
    else if (unwanted) await this.unregister(unwanted);
    else await this.register(session.id);
  }

  /** polkitd won't let us unregister from an old session, and forgets only one when a bus name goes. */
  private async startAfresh(): Promise<void> {
    if (!this.running) return;
    this.registeredFor = undefined;
    this.inDoubt = false;
    this.events.orphaned("the agent left polkitd");
    await this.bus.reconnect();
  }

  private async unregister({ state, text }: RegistrationStatus): Promise<void> {
    const session = this.registeredFor;
    this.registeredFor = undefined;
    if (session) await this.authority.unregister(session).catch(() => this.startAfresh());
    this.setStatus(state, text);
  }

  private async register(session: string): Promise<void> {
    const { owner } = this.authority;
    try {
      if (!this.registeredFor) await this.authority.register(session);
      if (owner !== this.authority.owner) return;
      this.registeredFor = session;
      this.setStatus("registered", `Registered for session ${session}`);
    } catch (error) {
      if (owner !== this.authority.owner) return;
      this.inDoubt = isPassing(error);
      if (!errorText(error).includes("already exists")) throw error;
      this.setStatus("rival", `Another agent holds session ${session}; taking over when it leaves`);
    }
  }

  private setStatus(state: RegistrationStatus["state"], text: string): void {
    if (text === this.status.text) return;
    this.status = { state, text };
    this.events.status(this.status);
  }
}
