import { errorText } from "../text/display.ts";
import type { Authority } from "./authority.ts";
import { coalesced, type Bus } from "./bus.ts";
import { currentSession, watchSessions, type Session } from "./logind.ts";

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
  session: Session | null = null;
  /** polkitd won't let us leave a session that is no longer ours, and we may come back to it. */
  private held = new Set<string>();
  private stopped = false;
  private readonly recheck = coalesced(
    () => this.check(),
    (error) => this.stand("refused", `polkitd refused the registration: ${errorText(error)}`),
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
    if (this.session && this.held.has(this.session.id)) await this.authority.unregister(this.session.id);
  }

  private ownerChanged(): void {
    this.held = new Set();
    this.events.orphaned("polkitd went away");
    if (!this.authority.owner) {
      this.stand("no_polkitd", "Waiting for polkitd to start");
      this.authority.activate().catch(() => undefined); // If it can't be started now, its name will tell when it is.
    }
    this.recheck();
  }

  private async check(): Promise<void> {
    const session = await currentSession(this.bus).catch(() => null);
    if (this.stopped) return;
    if (this.session && session && this.session.id !== session.id) this.events.orphaned("the session ended");
    this.session = session;
    this.events.checked(session);
    if (!this.authority.owner) return;
    if (!session) return this.stand("no_session", "Waiting for a login session");

    const { held } = this;
    try {
      if (!held.has(session.id)) await this.authority.register(session.id);
      held.add(session.id);
      if (held === this.held) this.stand("registered", `Registered for session ${session.id}`);
    } catch (error) {
      if (held !== this.held) return;
      if (!errorText(error).includes("already exists")) throw error;
      this.stand("rival", `Another agent holds session ${session.id}; taking over when it leaves`);
    }
  }

  private stand(state: Standing["state"], text: string): void {
    if (text === this.standing.text) return;
    this.standing = { state, text };
    this.events.standing(this.standing);
  }
}
