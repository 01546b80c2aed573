import { errorText } from "../../base/text/display.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";
import { isTransient, type Bus } from "../../trusted/polkit/bus.ts";
import { coalesced } from "./coalesced.ts";
import { currentSession, sessionById, watchSessions, type Session } from "./logind.ts";

const RETRY_MS = 1000;
/** A client or systemd waits no longer than this for an attempt to register. */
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
  /** Called each time that the session has been looked up, which every signal of logind or polkitd causes. */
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

/** A temporary error is thrown on, and leads to a retry. Any other means that there is no such session. */
function nullUnlessTemporary(error: unknown): null {
  if (isTransient(error)) throw error;
  return null;
}

/** Keeps the agent registered for its session while it is wanted. It acts on signals and never polls. */
export class Registration {
  status: RegistrationStatus = { state: "starting", text: "Starting" };
  session: Session | null = null;
  /** The session that the current polkitd has us registered for. */
  registeredFor: string | undefined;
  /** A call got no reply, so polkitd may hold a registration that we don't know of. */
  private mayBeRegistered = false;
  private running = false;
  private activation: Promise<unknown> | undefined;
  /** The callers of `attempt` that wait for the next check. */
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

  /** Resolves after a fresh check, whether or not the agent is registered then, or once that has taken too long. */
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
    if (isTransient(error)) setTimeout(this.recheck, RETRY_MS).unref();
    else this.setStatus("refused", `polkitd refused the registration: ${errorText(error)}`);
  }

  private ownerChanged(): void {
    this.registeredFor = undefined;
    this.mayBeRegistered = false;
    this.events.orphaned("polkitd went away");
    if (!this.authority.owner) {
      this.setStatus("no_polkitd", NO_POLKITD);
      // systemd drops a start that comes before it has seen the end, and the bus then holds every caller for 25 s.
      this.activateLater();
    }
    this.recheck();
  }

  /** Has D-Bus start polkitd. If that fails for good, the agent waits until polkitd's bus name appears. */
  private activate(): void {
    if (this.authority.owner) return;
    this.setStatus("no_polkitd", NO_POLKITD);
    this.activation = this.authority
      .activate()
      .catch((error: unknown) => isTransient(error) && this.activateLater());
  }

  private activateLater(): void {
    setTimeout(() => this.running && this.activate(), RETRY_MS).unref();
  }

  /** A new login may become the user's display session. The agent still stays with the login whose display it has. */
  private async findSession(): Promise<Session | null> {
    const current = await currentSession(this.bus).catch(nullUnlessTemporary);
    if (!this.session || this.session.id === current?.id || !this.conditions.hasDisplay()) return current;
    const served = await sessionById(this.bus, this.session.id).catch(nullUnlessTemporary);
    return served && !served.closing ? served : current;
  }

  private async check(): Promise<void> {
    const session = await this.findSession();
    if (this.session && this.session.id !== session?.id) this.events.orphaned("the session ended");
    this.session = session;
    if (this.mayBeRegistered || (session && this.registeredFor && this.registeredFor !== session.id))
      await this.reconnect();
    this.events.checked(session);
    await this.conditions.refresh(session);
    if (!this.authority.owner) await this.activation;
    if (!this.authority.owner || !this.running) return;
    const unwanted = this.conditions.whyUnwanted();
    if (!session) this.setStatus("no_session", "Waiting for a login session");
    else if (unwanted) await this.unregister(unwanted);
    else await this.register(session.id);
  }

  /**
   * Takes a new bus name. polkitd won't let the agent unregister from a session that it has left, and forgets only
   * one registration when a bus name goes.
   */
  private async reconnect(): Promise<void> {
    if (!this.running) return;
    this.registeredFor = undefined;
    this.mayBeRegistered = false;
    this.events.orphaned("the agent left polkitd");
    await this.bus.reconnect();
  }

  private async unregister({ state, text }: RegistrationStatus): Promise<void> {
    const session = this.registeredFor;
    this.registeredFor = undefined;
    if (session) await this.authority.unregister(session).catch(() => this.reconnect());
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
      this.mayBeRegistered = isTransient(error);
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
