import type { FromFrontend, ToFrontend } from "../ipc/protocol.ts";

const REPORT_MS = 1000;

/**
 * Tells the agent whether the terminal is seen. A lock screen takes its focus, and most terminals report that.
 * One that reports nothing is taken as seen and proves nothing, so a touch then needs a yes.
 */
export class TerminalPresence {
  focused: boolean | undefined;
  private cookie: string | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly send: (message: FromFrontend) => void) {
    send({ type: "hello", features: ["presence"] });
  }

  receive(message: ToFrontend): void {
    if (message.type === "presence_challenge")
      this.send({ type: "presence_proof", id: message.id, drawn: this.focused });
    if (message.type !== "show_auth_dialog" && message.type !== "authorization_result") return;
    clearInterval(this.timer);
    this.cookie = message.type === "show_auth_dialog" ? message.cookie : undefined;
    if (this.cookie) this.timer = setInterval(() => this.report(), REPORT_MS).unref();
    this.report();
  }

  focus(focused: boolean): void {
    this.focused = focused;
    this.report();
  }

  private report(): void {
    if (this.cookie) this.send({ type: "presence", cookie: this.cookie, seen: this.focused !== false });
  }
}
