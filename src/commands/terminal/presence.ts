import type { FromFrontend, ToFrontend } from "../../trusted/ipc/protocol.ts";

const REPORT_MS = 1000;
/** For this long after a key, someone is taken to be at a terminal whose focus does not tell. */
const ATTENDED_MS = 60_000;
/** The focus says nothing of a screen that is off, so a touch needs a sign of the user this recent, or a yes. */
const FRESH_MS = 5000;
/** Under these the focus may be another machine's, or one that was never taken back. */
const RELAYS = ["SSH_CONNECTION", "SSH_TTY", "TMUX", "STY", "ZELLIJ"];

/** Tells the agent whether the terminal is seen. A lock screen takes its focus, and most terminals report that. */
export class TerminalPresence {
  focused: boolean | undefined;
  private signAt = -Infinity;
  /** Only a key under this request counts: since an earlier one, the user may have left for another workspace. */
  private keyAt = -Infinity;
  private cookie: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly relayed = RELAYS.some((name) => process.env[name]);

  constructor(private readonly send: (message: FromFrontend) => void) {
    send({ type: "hello", features: ["presence", "terminal", "while_locked"] });
  }

  receive(message: ToFrontend): void {
    if (message.type === "presence_challenge") {
      const drawn = this.focused !== false && Date.now() - this.signAt < FRESH_MS;
      this.send({ type: "presence_proof", id: message.id, drawn });
    }
    if (message.type === "authorization_result") this.stop();
    if (message.type !== "show_auth_dialog") return;
    this.stop();
    this.cookie = message.cookie;
    this.keyAt = -Infinity;
    this.timer = setInterval(() => this.report(), REPORT_MS).unref();
    this.report();
  }

  stop(): void {
    clearInterval(this.timer);
    this.cookie = undefined;
  }

  focus(focused: boolean): void {
    this.focused = focused;
    this.signAt = Date.now();
    this.report();
  }

  key(): void {
    const before = this.seen;
    this.signAt = this.keyAt = Date.now();
    // tmux may have been attached since, from a terminal that reports no focus.
    if (this.focused === false) this.focused = undefined;
    if (this.seen !== before) this.report();
  }

  private get seen(): boolean | undefined {
    if (this.focused === false) return false;
    return (this.focused && !this.relayed) || Date.now() - this.keyAt < ATTENDED_MS || undefined;
  }

  private report(): void {
    if (this.cookie) this.send({ type: "presence", cookie: this.cookie, seen: this.seen });
  }
}
