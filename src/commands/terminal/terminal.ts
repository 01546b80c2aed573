import type { FromFrontend, ToFrontend } from "../../trusted/ipc/protocol.ts";
import { reword } from "../../describe/language/catalogue.ts";
import { TERMINAL } from "../../describe/language/words.ts";
import { paint } from "./colour.ts";
import { prose, visible } from "../../base/text/display.ts";
import { MAX_ANSWER_BYTES, PASSWORD_PROMPT } from "../../trusted/lines.ts";
import { appLine, heading, identityLine, type Shown } from "./heading.ts";
import type { KeyHandlers } from "./keyboard.ts";
import { TerminalPresence } from "./presence.ts";

/** A confirmation has no prompt id. */
type Question = { label: string; echo: boolean; promptId?: number; offered?: boolean; text?: string };

const CLEAR_LINE = "\r\x1b[K";
/** A request that comes this soon after another has ended, or after a key, may get keys that are not meant for it. */
const GUARD_MS = 800;
/** Keys this close together are one password. */
const PAUSE_MS = 1500;
/** What an agent from before `hello` answers to it. */
const OLDER_AGENT = /^type: (hello|presence) is unknown/;

function promptLabel(text: string): string {
  const reworded = reword(text);
  return prose(reworded === text ? text : `${reworded} `);
}

/** A frontend that prints what happens line by line. All outside text passes through `visible` or `prose`. */
export class TerminalFrontend implements KeyHandlers {
  private shown?: Shown;
  private question?: Question;
  private typed: string[] = [];
  private busyUntil = 0;
  private guardedUntil = 0;
  /** When the last key of an unsent answer came. */
  private typedAt = 0;
  /** The prompt that what is typed is meant for: the last one, or at first the password. */
  private expected = PASSWORD_PROMPT;
  private readonly presence: TerminalPresence;

  constructor(
    private readonly send: (message: FromFrontend) => void,
    private readonly quit: () => void,
  ) {
    this.presence = new TerminalPresence(send);
  }

  receive(message: ToFrontend): void {
    this.presence.receive(message);
    switch (message.type) {
      case "show_auth_dialog":
        this.shown = message;
        this.typed = [];
        this.expected = PASSWORD_PROMPT;
        if (Date.now() < this.busyUntil) this.guardedUntil = Date.now() + GUARD_MS;
        this.say(...heading(message), ...appLine(message), identityLine(message));
        return this.presence.focused === false ? this.focus(false) : undefined;
      case "request_updated": {
        const before = this.shown;
        this.shown = before && { ...before, ...message };
        if (this.shown && !before?.requester.app) this.say(...appLine(this.shown));
        if (!this.shown || before?.identity === message.identity) return;
        this.typed = [];
        return this.say(identityLine(this.shown));
      }
      case "password_request":
        return this.ask({
          label: promptLabel(message.request),
          echo: message.echo,
          promptId: message.prompt_id,
          text: message.request,
        });
      case "password_offer": {
        const { status, prompt_id: promptId } = message;
        const label = `${TERMINAL.orPassword()}: `;
        if (status === "open")
          return this.ask({ label, echo: false, promptId, offered: true, text: message.request });
        return this.question?.offered ? this.ask(undefined) : undefined;
      }
      case "confirmation_request":
        return this.ask({ label: `${TERMINAL.confirm()} [y/N] `, echo: true });
      case "pam_message":
        return this.say(
          ...message.text.split("\n").map((line) => paint("yellow", `| ${prose(reword(line))}`)),
        );
      case "authentication_state_changed":
        if (message.state !== "WAITING_FOR_PASSWORD" && this.question?.offered === undefined)
          this.ask(undefined);
        return;
      case "authentication_error":
        return this.say(paint("red", prose(reword(message.default_message))));
      case "error":
        return OLDER_AGENT.test(message.error) ? undefined : this.say(paint("red", TERMINAL.refused()));
      case "authorization_result":
        this.shown = undefined;
        this.busyUntil = Date.now() + GUARD_MS;
        return this.say(
          message.authorized ? paint("green", TERMINAL.authorized()) : paint("red", TERMINAL.notAuthorized()),
        );
    }
  }

  /** Resolves once the user is not in the middle of an answer, whose rest would go to their shell. */
  async typingPaused(): Promise<void> {
    const left = (): number => this.typedAt + PAUSE_MS - Date.now();
    this.shown = undefined;
    if (left() > 0) this.say(paint("yellow", TERMINAL.keysIgnored()));
    while (left() > 0) await new Promise((resolve) => setTimeout(resolve, left()));
  }

  focus(focused: boolean): void {
    this.presence.focus(focused);
    if (focused || !this.shown) return;
    this.typed = [];
    this.say(paint("yellow", TERMINAL.unfocused()));
  }

  text(text: string): void {
    this.presence.key();
    this.typedAt = Date.now();
    this.busyUntil = Date.now() + GUARD_MS;
    if (this.ignoresKey()) return;
    this.typed.push(text);
    if (this.question?.echo) process.stdout.write(visible(text));
  }

  erase(all: boolean): void {
    this.typed = all ? [] : this.typed.slice(0, -1);
    if (this.question?.echo) this.say();
  }

  enter(): void {
    this.presence.key();
    const { shown, question } = this;
    if (this.ignoresKey()) return this.say(paint("red", TERMINAL.newRequest()));
    if (!shown || !question || (question.offered && this.typed.length === 0)) return;
    const { cookie } = shown;
    const response = this.typed.join("");
    if (Buffer.byteLength(response) > MAX_ANSWER_BYTES) {
      this.typed = [];
      return this.say(paint("red", TERMINAL.tooLong(MAX_ANSWER_BYTES)));
    }
    this.typedAt = 0;
    this.typed = [];
    this.ask(undefined);
    if (question.promptId !== undefined)
      this.send({ type: "submit_authentication", cookie, response, prompt_id: question.promptId });
    else
      this.send({
        type: /^y(es)?$/i.test(response) ? "confirm_authorization" : "cancel_authorization",
        cookie,
      });
  }

  tab(): void {
    if (!this.shown || this.shown.identities.length < 2) return;
    const { cookie, identities, identity } = this.shown;
    const next = identities[(identities.findIndex(({ uid }) => uid === identity) + 1) % identities.length];
    this.typed = [];
    if (next) this.send({ type: "select_identity", cookie, uid: next.uid });
  }

  interrupt(): void {
    this.typedAt = 0;
    if (this.shown) this.send({ type: "cancel_authorization", cookie: this.shown.cookie });
    else this.quit();
  }

  /** The guard lasts until the typing pauses. */
  private ignoresKey(): boolean {
    const guarded = Date.now() < this.guardedUntil;
    if (guarded) this.guardedUntil = Date.now() + GUARD_MS;
    return guarded;
  }

  private ask(question: Question | undefined): void {
    if (!this.question && !question) return;
    // An offer that has come true is still the same question.
    if (question?.promptId !== undefined && question.promptId === this.question?.promptId) {
      this.question = question;
      return this.say();
    }
    if (this.question) process.stdout.write("\n");
    // What is typed is kept only for the hidden prompt that it was meant for, and its rest goes to no other.
    if (question && (question.echo || question.text !== this.expected)) {
      if (Date.now() < this.typedAt + PAUSE_MS) this.guardedUntil = Date.now() + GUARD_MS;
      this.typed = [];
    }
    this.expected = question?.text ?? this.expected;
    this.question = question;
    this.say();
  }

  /** Prints lines above the open question. */
  private say(...lines: string[]): void {
    const { label = "", echo = false } = this.question ?? {};
    const input = echo ? visible(this.typed.join("")) : "";
    process.stdout.write(CLEAR_LINE + [...lines, label + input].join("\n"));
  }
}
