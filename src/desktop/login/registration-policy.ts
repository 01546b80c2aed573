import { notifyReady } from "../../base/log/notify.ts";
import type { QueueView } from "../../trusted/auth/types.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";
import type { Bus } from "../../trusted/polkit/bus.ts";
import { DisplayWatch } from "./display-watch.ts";
import type { Session } from "./logind.ts";
import { Registration, type RegistrationEvents, type RegistrationStatus } from "./registration.ts";

const NO_DISPLAY: RegistrationStatus = {
  state: "no_display",
  text: "No display and no frontend, so programs ask in their own terminal",
};

/**
 * Keeps the agent registered only while it can show a prompt. pkexec and run0 ask in their own terminal only where
 * the session has no agent, so an agent that could only deny is worse than none.
 */
export class RegistrationPolicy {
  readonly display: DisplayWatch;
  readonly registration: Registration;
  /** How many frontends have connected, and wait for their `welcome`. */
  private arriving = 0;
  /** Whether the first attempt to register is over. */
  private ready = false;
  /** Why the bundled dialog does not work, if it has failed. */
  private dialogFailure: string | undefined;

  /**
   * Given `displayGone`, the agent serves only the display in its own environment, and calls that function when the
   * display has gone.
   */
  constructor(
    bus: Bus,
    authority: Authority,
    private readonly queue: QueueView,
    displayGone: (() => void) | undefined,
    events: RegistrationEvents,
  ) {
    const display = new DisplayWatch(() => this.registration.recheck(), displayGone !== undefined);
    const conditions = {
      async refresh(session: Session | null) {
        await display.look(session);
        if (display.name === undefined) displayGone?.();
      },
      hasDisplay: () => display.name !== undefined,
      whyUnwanted: () => (this.inUse() ? undefined : this.whyNoDialog()),
    };
    this.display = display;
    this.registration = new Registration(bus, authority, conditions, {
      ...events,
      status: (status) => {
        events.status(status);
        if (this.ready) notifyReady(status.text);
      },
    });
    queue.subscribe(() => this.review());
  }

  /** systemd starts the graphical session's apps once it hears that the agent is ready, so that waits for polkitd. */
  async start(): Promise<void> {
    this.display.lookAhead();
    const attempted = this.registration.attempt().then(() => {
      this.ready = true;
      notifyReady(this.registration.status.text);
    });
    await Promise.all([this.registration.start(), attempted]);
  }

  setDialogFailure(reason: string | undefined): void {
    this.dialogFailure = reason;
    this.registration.recheck();
  }

  /** A frontend may cause a request as soon as it is welcomed, so an attempt to register comes first. */
  admitFrontend(welcome: () => void): void {
    if (this.registration.registeredFor) return welcome();
    this.arriving++;
    void this.registration.attempt().then(() => {
      welcome();
      this.arriving--;
      this.review();
    });
  }

  /** A client's first status must be up to date, and a display may have been handed over since the last look. */
  admitStatusClient(greet: () => void): void {
    if (this.ready && this.display.name !== undefined && this.registration.registeredFor) greet();
    else void this.registration.attempt().then(greet);
  }

  stop(): Promise<void> {
    this.display.stop();
    return this.registration.stop();
  }

  /** Whether there is a request, or a frontend other than the agent's own dialog. */
  private inUse(): boolean {
    return (
      this.arriving > 0 ||
      this.queue.size() > 0 ||
      this.queue.frontends().all.some(({ isBundled }) => !isBundled)
    );
  }

  /** Why the bundled dialog could not show a request that came now. */
  private whyNoDialog(): RegistrationStatus | undefined {
    if (this.display.name === undefined) return this.display.expected ? undefined : NO_DISPLAY;
    if (this.dialogFailure === undefined) return undefined;
    const text = `The bundled dialog failed (${this.dialogFailure}), so programs ask in their own terminal`;
    return { state: "no_dialog", text };
  }

  private review(): void {
    const dependsOnUse = this.display.name === undefined || this.dialogFailure !== undefined;
    const registered = this.registration.registeredFor !== undefined;
    if (dependsOnUse && this.inUse() !== registered) this.registration.recheck();
  }
}
