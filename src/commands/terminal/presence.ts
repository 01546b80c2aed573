import type { FromFrontend, ToFrontend } from "../../trusted/ipc/protocol.ts";

const REPORT_MS = 1000;
/** For this long after a key, someone is taken to be at a terminal that does not report its focus. */
const ATTENDED_MS = 60_000;
/** The focus says nothing of a screen that is off, so a touch needs a sign of the user this recent, or a yes. */
const FRESH_MS = 5000;

/** Tells the agent whether the terminal is seen. A lock screen takes its focus, and most terminals report that. */
export class TerminalPresence {
  focused: boolean | undefined;
  private signAt = -Infinity;
  private cookie: string | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly send: (message: FromFrontend) => void) {
    send({ type: "hello", features: ["presence", "terminal"] });
  }

  receive(message: ToFrontend): void {
    if (message.type === "presence_challenge") {
      const drawn = this.focused !== false && Date.now() - this.signAt < FRESH_MS;
      this.send({ type: "presence_proof", id: message.id, drawn });
    }
    if (message.type !== "show_auth_dialog" && message.type !== "authorization_result") return;
    clearInterval(this.timer);
    this.cookie = message.type === "show_auth_dialog" ? message.cookie : undefined;
    if (this.cookie) this.timer = setInterval(() => this.report(), REPORT_MS).unref();
    this.report();
  }

  focus(focused: boolean): void {
    this.focused = focused;
    this.signAt = Date.now();
    this.report();
  }

  key(): void {
    const before = this.seen;
    this.signAt = Date.now();
    if (this.seen !== before) this.report();
  }

  private get seen(): boolean | undefined {
    return this.focused ?? (Date.now() - this.signAt < ATTENDED_MS || undefined);
  }

  private report(): void {
    if (this.cookie) this.send({ type: "presence", cookie: this.cookie, seen: this.seen });
  }
}
