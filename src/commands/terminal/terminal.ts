import type { FromFrontend, ToFrontend } from "../../trusted/ipc/protocol.ts";
import { reword } from "../../describe/language/catalogue.ts";
import { TERMINAL } from "../../describe/language/words.ts";
import { paint } from "./colour.ts";
import { prose, visible } from "../../base/text/display.ts";
import { now } from "../../base/time/clock.ts";
import { warnsOfLockout, wasAbandoned } from "../../base/typing/policy.ts";
import { MAX_ANSWER_BYTES, PASSWORD_PROMPT } from "../../trusted/lines.ts";
import { heading, identityLine, lateLines, warningsIn, type Shown } from "./heading.ts";
import type { KeyHandlers } from "./keyboard.ts";
import { TerminalPresence } from "./presence.ts";
import { Typing, type Erasure, type Question, type Step } from "./typing.ts";
import { Waking } from "./waking.ts";

type Message<Type> = Extract<ToFrontend, { type: Type }>;

const CLEAR_LINE = "\r\x1b[K";
const LOOK_AGAIN_MS = 50;
/** What an agent from before `hello` answers to it. */
const OLDER_AGENT = /^type: (hello|presence) is unknown/;

function writeToStdout(text: string): void {
  process.stdout.write(text);
}

function promptLabel(text: string): string {
  const reworded = reword(text);
  return prose(reworded === text ? text : `${reworded} `);
}

function questionIn(message: Message<"password_request" | "password_offer">): Question {
  const offered = message.type === "password_offer";
  const text = message.request ?? PASSWORD_PROMPT;
  const typeAhead = message.type_ahead ?? false;
  return {
    echo: !offered && message.echo,
    prompt: {
      id: message.prompt_id ?? 0,
      text,
      offered,
      // The agent sets `type_ahead` only on the password prompt, which it knows in any language.
      forPassword: offered || typeAhead || text === PASSWORD_PROMPT,
      emptyFails: message.empty_fails ?? false,
      typeAhead,
      reader: offered ? "" : (message.reader ?? ""),
    },
  };
}

/** A frontend that prints what happens line by line. All outside text passes through `visible` or `prose`. */
export class TerminalFrontend implements KeyHandlers {
  private shown?: Shown;
  /** What stands before the open question's answer. */
  private label = "";
  private offered = false;
  private leaving = false;
  private readonly typing = new Typing();
  private readonly presence: TerminalPresence;
  private readonly waking = new Waking({
    asleep: () => this.say(paint("yellow", TERMINAL.locked())),
    woken: () => {
      this.typing.startOver();
      this.send({ type: "key_pressed" });
      if (!this.shown) this.say(TERMINAL.waiting());
    },
  });

  constructor(
    private readonly send: (message: FromFrontend) => void,
    private readonly quit: () => void,
    private readonly write: (text: string) => void = writeToStdout,
  ) {
    this.presence = new TerminalPresence(send);
  }

  receive(message: ToFrontend): void {
    this.presence.receive(message);
    switch (message.type) {
      case "show_auth_dialog":
        this.shown = message;
        this.typing.requestShown(now());
        this.say(...heading(message), ...lateLines(message), identityLine(message));
        return this.presence.focused === false ? this.focus(false) : undefined;
      case "request_updated": {
        const before = this.shown;
        this.shown = before && { ...before, ...message };
        if (this.shown) this.say(...lateLines(this.shown, before));
        if (warningsIn(this.shown) > warningsIn(before)) this.typing.warned(now());
        if (!this.shown || before?.identity === message.identity) return;
        this.typing.wipe();
        return this.say(identityLine(this.shown));
      }
      case "password_request":
        this.offered = false;
        if (message.reader === "free") this.say(paint("yellow", TERMINAL.readerAgain()));
        return this.ask(questionIn(message), promptLabel(message.request));
      case "password_offer":
        if (message.status !== "open" && !this.offered) return;
        this.offered = message.status === "open";
        return this.offered ? this.ask(questionIn(message), `${TERMINAL.orPassword()}: `) : this.ask();
      case "confirmation_request":
        this.offered = false;
        return this.ask({ echo: true }, `${TERMINAL.confirm()} [y/N] `);
      case "pam_message":
        if (warnsOfLockout(message.advice)) this.typing.warnedOfLockout(now());
        return this.say(
          ...message.text.split("\n").map((line) => paint("yellow", `| ${prose(reword(line))}`)),
        );
      case "authentication_state_changed":
        return message.state === "WAITING_FOR_PASSWORD" || this.offered ? undefined : this.ask();
      case "authentication_error":
        return this.say(paint("red", prose(reword(message.default_message))));
      case "desktop_locked":
        if (message.locked) this.typing.interrupted(now());
        return this.waking.setLocked(message.locked);
      case "error":
        return OLDER_AGENT.test(message.error) ? undefined : this.say(paint("red", TERMINAL.refused()));
      case "authorization_result":
        return this.end(message);
    }
  }

  /** Resolves once the user is neither in the middle of an answer nor about to give one, which would go to their shell. */
  async typingPaused(): Promise<void> {
    const types = (): boolean => now() < this.typing.dropsUntil;
    this.leaving = true;
    // A request that is still open has lost its agent.
    this.typing.requestEnded(now(), true);
    this.shown = undefined;
    this.presence.stop();
    this.waking.setLocked(false);
    if (types()) this.say(paint("yellow", TERMINAL.keysIgnored()));
    while (types()) await new Promise((resolve) => setTimeout(resolve, LOOK_AGAIN_MS));
  }

  focus(focused: boolean): void {
    this.presence.focus(focused);
    if (focused || !this.shown) return;
    this.typing.wipe();
    this.say(paint("yellow", TERMINAL.unfocused()));
  }

  text(text: string): void {
    if (this.wakes("other") || !this.typing.text(text, now())) return;
    if (this.typing.question?.echo) this.write(visible(text));
  }

  erase(what: Erasure): void {
    if (this.wakes("other")) return;
    this.typing.erase(what);
    if (this.typing.question?.echo) this.say();
  }

  enter(): void {
    if (!this.wakes("enter")) this.take(this.typing.enter(now()));
  }

  tab(): void {
    if (this.wakes("other") || !this.shown || this.shown.identities.length < 2) return;
    const { cookie, identities, identity } = this.shown;
    const next = identities[(identities.findIndex(({ uid }) => uid === identity) + 1) % identities.length];
    this.typing.wipe();
    if (next) this.send({ type: "select_identity", cookie, uid: next.uid });
  }

  escape(): void {
    if (!this.wakes("other") && !this.shown) this.typing.startOver();
  }

  other(): void {
    this.wakes("other");
  }

  interrupt(): void {
    this.typing.startOver();
    if (this.shown) this.send({ type: "cancel_authorization", cookie: this.shown.cookie });
    else if (!this.leaving) this.quit();
  }

  /** Every key is a sign of the user. Returns whether that is all this one is. */
  private wakes(key: "enter" | "other"): boolean {
    this.presence.key();
    return this.waking.takes(key);
  }

  private end({ authorized, reason }: Message<"authorization_result">): void {
    this.ask();
    this.shown = undefined;
    this.typing.requestEnded(now(), wasAbandoned(reason));
    if (reason === "caller_left") this.say(paint("yellow", TERMINAL.callerLeft()));
    this.say(authorized ? paint("green", TERMINAL.authorized()) : paint("red", TERMINAL.notAuthorized()));
  }

  private ask(question?: Question, label = ""): void {
    const open = this.typing.question;
    if (!open && !question) return;
    if (open && (!question || question.prompt?.id !== open.prompt?.id)) this.write("\n");
    this.label = label;
    const step = this.typing.ask(question, now());
    this.say();
    this.take(step);
  }

  private take(step: Step | undefined): void {
    if (!step || !this.shown) return;
    if (step.type === "new_request") return this.say(paint("red", TERMINAL.newRequest()));
    if (step.type === "too_long") return this.say(paint("red", TERMINAL.tooLong(MAX_ANSWER_BYTES)));
    if (step.type === "needs_enter") return this.say(paint("yellow", TERMINAL.needsEnter()));
    const { cookie } = this.shown;
    this.label = "";
    this.write("\n");
    if (step.type === "answer")
      this.send({ type: "submit_authentication", cookie, response: step.response, prompt_id: step.promptId });
    else if (step.type === "restart_reader") this.send({ type: "restart_reader", cookie });
    else
      this.send({ type: step.type === "confirm" ? "confirm_authorization" : "cancel_authorization", cookie });
  }

  /** Prints lines above the open question. */
  private say(...lines: string[]): void {
    const { question, typed } = this.typing;
    const input = question?.echo ? visible(typed) : "";
    this.write(CLEAR_LINE + [...lines, this.label + input].join("\n"));
  }
}
