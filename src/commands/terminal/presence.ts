import { NEVER, now } from "../../base/time/clock.ts";
import type { FromFrontend, ToFrontend } from "../../trusted/ipc/protocol.ts";

/** The agent takes a longer silence for a freeze. */
const REPORT_MS = 1000;
/** These are set under SSH and under terminal multiplexers, where the reported focus may not be this screen's. */
const RELAY_VARIABLES = ["SSH_CONNECTION", "SSH_TTY", "TMUX", "STY", "ZELLIJ"];

/** JSON has no infinity, so the age of something that never happened is left out. */
function ageOf(moment: number): number | undefined {
  return moment === NEVER ? undefined : now() - moment;
}

/** Reports the terminal's focus and the age of the last keystroke. The agent judges whether that means it is seen. */
export class TerminalPresence {
  /** It is undefined until the terminal reports its focus, which some never do. */
  focused: boolean | undefined;
  /** The last keystroke or change of focus. */
  private inputAt = NEVER;
  /** The last keystroke under this request. Since an earlier one, the user may have left for another workspace. */
  private keystrokeAt = NEVER;
  private cookie: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly relayed = RELAY_VARIABLES.some((name) => process.env[name]);

  constructor(private readonly send: (message: FromFrontend) => void) {
    send({ type: "hello", features: ["presence", "terminal", "while_locked"] });
  }

  receive(message: ToFrontend): void {
    if (message.type === "presence_challenge") {
      // Only an agent of 3.0.0 or before reads `drawn`. It then asks the user to confirm, which is safe.
      const observed = { focused: this.focused, input_age_ms: ageOf(this.inputAt) };
      this.send({ type: "presence_proof", id: message.id, drawn: false, ...observed });
    }
    if (message.type === "authorization_result") this.stop();
    if (message.type !== "show_auth_dialog") return;
    this.stop();
    this.cookie = message.cookie;
    this.keystrokeAt = NEVER;
    this.timer = setInterval(() => this.report(), REPORT_MS).unref();
    this.report();
  }

  stop(): void {
    clearInterval(this.timer);
    this.cookie = undefined;
  }

  focus(focused: boolean): void {
    this.focused = focused;
    this.inputAt = now();
    this.report();
  }

  key(): void {
    // A report for each keystroke would trip the agent's rate limit on a long paste.
    const isNews = this.focused === false || now() - this.keystrokeAt > REPORT_MS;
    this.inputAt = now();
    this.keystrokeAt = now();
    // tmux may have been attached since the focus was lost, from a terminal that reports no focus.
    if (this.focused === false) this.focused = undefined;
    if (isNews) this.report();
  }

  private report(): void {
    const { cookie, focused, relayed } = this;
    if (!cookie) return;
    // Only an agent of 3.0.0 or before reads `seen`.
    const seen = focused === false ? false : undefined;
    this.send({
      type: "presence",
      cookie,
      seen,
      focused,
      relayed,
      keystroke_age_ms: ageOf(this.keystrokeAt),
    });
  }
}
