import { notifyReady } from "../../base/log/notify.ts";
import type { QueueView } from "../../trusted/auth/types.ts";
import type { Authority } from "../../trusted/polkit/authority.ts";
import type { Bus } from "../../trusted/polkit/bus.ts";
import { DisplayWatch } from "./display-watch.ts";
import type { Session } from "./logind.ts";
import { Registration, type RegistrationEvents } from "./registration.ts";

/** Has the agent registered while it can show a prompt: with a display, a frontend or an open request. */
export class RegistrationPolicy {
  readonly display: DisplayWatch;
  readonly registration: Registration;
  /** Frontends that have connected, and wait for their `welcome`. */
  private arriving = 0;
  /** Whether the first attempt to register is over. */
  private ready = false;

  /** With `displayGone`, the agent keeps to the display of its own environment, and that is called when it has gone. */
  constructor(
    bus: Bus,
    authority: Authority,
    private readonly queue: QueueView,
    displayGone: (() => void) | undefined,
    events: RegistrationEvents,
  ) {
    const display = new DisplayWatch(() => this.registration.recheck(), displayGone !== undefined);
    const need = {
      async look(session: Session | null) {
        await display.look(session);
        if (display.name === undefined) displayGone?.();
      },
      hasDisplay: () => display.name !== undefined,
      isWanted: () => display.name !== undefined || display.expected || this.inUse(),
    };
    this.display = display;
    this.registration = new Registration(bus, authority, need, {
      ...events,
      status: (status) => {
        events.status(status);
        if (this.ready) notifyReady(status.text);
      },
    });
    queue.subscribe(() => this.review());
  }

  /** The graphical session's apps are started once systemd hears that we are ready. */
  async start(): Promise<void> {
    this.display.lookAhead();
    const attempted = this.registration.attempt().then(() => {
      this.ready = true;
      notifyReady(this.registration.status.text);
    });
    await Promise.all([this.registration.start(), attempted]);
  }

  /** A frontend may cause a request as soon as it is welcomed, so an attempt to register comes first. */
  admitFrontend(welcome: () => void): void {
    if (this.registration.held) return welcome();
    this.arriving++;
    void this.registration.attempt().then(() => {
      welcome();
      this.arriving--;
      this.review();
    });
  }

  /** Its first line is fresh: a display may have been handed over since the last look. */
  admitStatusClient(greet: () => void): void {
    if (this.ready && this.display.name !== undefined && this.registration.held) greet();
    else void this.registration.attempt().then(greet);
  }

  stop(): Promise<void> {
    this.display.stop();
    return this.registration.stop();
  }

  /** The bundled dialog is ours, and so no reason to stay. */
  private inUse(): boolean {
    return (
      this.arriving > 0 ||
      this.queue.size() > 0 ||
      this.queue.frontends().all.some(({ isBundled }) => !isBundled)
    );
  }

  private review(): void {
    if (this.display.name === undefined && this.inUse() !== (this.registration.held !== undefined))
      this.registration.recheck();
  }
}
