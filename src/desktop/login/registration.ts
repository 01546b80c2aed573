import { errorText } from "../../base/text/display.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";
import { isPassing, type Bus } from "../../trusted/polkit/bus.ts";
import { coalesced } from "./coalesced.ts";
import { currentSession, watchSessions, type Session } from "./logind.ts";

const RETRY_MS = 1000;

export interface Standing {
  state: "starting" | "registered" | "no_polkitd" | "no_session" | "rival" | "refused";
  text: string;
}

export interface RegistrationEvents {
  standing(standing: Standing): void;
  /** polkitd or the session is gone, and the open requests with it. */
  orphaned(reason: string): void;
  /** After each look at logind and polkitd, which every signal of theirs causes. */
  checked(session: Session | null): void;
}

/** Keeps the agent registered for the current session. It acts on signals and never polls. */
export class Registration {
  standing: Standing = { state: "starting", text: "Starting" };
  private session: Session | null = null;
  /** The session that the current polkitd has us registered for. */
  private held: string | undefined;
  private stopped = false;
  private readonly recheck: () => void = coalesced(
    () => this.check(),
    (error) => {
      if (isPassing(error)) setTimeout(this.recheck, RETRY_MS).unref();
      else this.stand("refused", `polkitd refused the registration: ${errorText(error)}`);
    },
  );

  constructor(
    private readonly bus: Bus,
    private readonly authority: Authority,
    private readonly events: RegistrationEvents,
  ) {}

  async start(): Promise<void> {
    await Promise.all([
      this.authority.watchOwner(() => this.ownerChanged()),
      this.authority.watchChanges(this.recheck),
      watchSessions(this.bus, this.recheck),
    ]);
    if (!this.authority.owner) this.ownerChanged();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    if (this.held) await this.authority.unregister(this.held);
  }

  private ownerChanged(): void {
    this.held = undefined;
    this.events.orphaned("polkitd went away");
    if (!this.authority.owner) {
      this.stand("no_polkitd", "Waiting for polkitd to start");
      this.authority.activate().catch(() => undefined); // If it can't be started now, its name will tell when it is.
    }
    this.recheck();
  }

  private async check(): Promise<void> {
    const session = await currentSession(this.bus).catch((error: unknown) => {
      if (isPassing(error)) throw error;
      return null;
    });
    if (this.stopped) return;
    if (this.session && this.session.id !== session?.id) this.events.orphaned("the session ended");
    this.session = session;
    if (session && this.held && this.held !== session.id) {
      // polkitd won't let us unregister from an old session, and forgets only one when a bus name goes.
      this.held = undefined;
      await this.bus.reconnect();
    }
    this.events.checked(session);
    if (!this.authority.owner) return;
    if (session) await this.register(session.id);
    else this.stand("no_session", "Waiting for a login session");
  }

  private async register(session: string): Promise<void> {
    const { owner } = this.authority;
    try {
      if (!this.held) await this.authority.register(session);
      if (owner !== this.authority.owner) return;
      this.held = session;
      this.stand("registered", `Registered for session ${session}`);
    } catch (error) {
      if (owner !== this.authority.owner) return;
      if (!errorText(error).includes("already exists")) throw error;
      this.stand("rival", `Another agent holds session ${session}; taking over when it leaves`);
    }
  }

  private stand(state: Standing["state"], text: string): void {
    if (text === this.standing.text) return;
    this.standing = { state, text };
    this.events.standing(this.standing);
  }
}
