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
const POLL_MS = 50;
/** The errors of an agent that is too old to know `hello` and `presence`. They are of no concern to the user. */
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
  /** The text of the open question, which is printed in front of the answer. */
  private label = "";
  /** The open question is a password that the agent offers beside a fingerprint reader or a security key. */
  private offered = false;
  /** The command is about to exit, and only drops keystrokes. */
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
        return this.show(message);
      case "request_updated":
        return this.update(message);
      case "password_request":
        this.offered = false;
        if (message.reader === "free") this.say(paint("yellow", TERMINAL.readerAgain()));
        return this.ask(questionIn(message), promptLabel(message.request));
      case "password_offer":
        return this.offerPassword(message);
      case "confirmation_request":
        this.offered = false;
        return this.ask({ echo: true }, `${TERMINAL.confirm()} [y/N] `);
      case "pam_message":
        if (warnsOfLockout(message.advice)) this.typing.warnedOfLockout(now());
        return this.say(
          ...message.text.split("\n").map((line) => paint("yellow", `| ${prose(reword(line))}`)),
        );
      case "authentication_state_changed":
        // An offered password stays open while PAM waits for a device.
        if (message.state !== "WAITING_FOR_PASSWORD" && !this.offered) this.ask(undefined);
        return;
      case "authentication_error":
        return this.say(paint("red", prose(reword(message.default_message))));
      case "desktop_locked":
        if (message.locked) this.typing.interrupted(now());
        else this.typing.cameBack(now());
        return this.waking.setLocked(message.locked);
      case "error":
        if (!OLDER_AGENT.test(message.error)) this.say(paint("red", TERMINAL.refused()));
        return;
      case "authorization_result":
        return this.end(message);
    }
  }

  /** Resolves when it is safe to exit. Until then the user may be typing a password, which would go to their shell. */
  async typingPaused(): Promise<void> {
    const dropping = (): boolean => now() < this.typing.dropsUntil;
    this.leaving = true;
    // A request that is still open has lost its agent.
    this.typing.requestEnded(now(), true);
    this.shown = undefined;
    this.presence.stop();
    this.waking.setLocked(false);
    if (dropping()) this.say(paint("yellow", TERMINAL.keysIgnored()));
    while (dropping()) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }

  focus(focused: boolean): void {
    if (focused && this.presence.focused === false) this.typing.cameBack(now());
    this.presence.focus(focused);
    if (focused || !this.shown) return;
    this.typing.wipe();
    this.say(paint("yellow", TERMINAL.unfocused()));
  }

  text(text: string): void {
    if (this.onlyWakes("other") || !this.typing.text(text, now())) return;
    if (this.typing.question?.echo) this.write(visible(text));
  }

  erase(what: Erasure): void {
    if (this.onlyWakes("other")) return;
    this.typing.erase(what);
    if (this.typing.question?.echo) this.say();
  }

  enter(): void {
    if (!this.onlyWakes("enter")) this.perform(this.typing.enter(now()));
  }

  tab(): void {
    if (this.onlyWakes("other") || !this.shown || this.shown.identities.length < 2) return;
    const { cookie, identities, identity } = this.shown;
    const current = identities.findIndex(({ uid }) => uid === identity);
    const next = identities[(current + 1) % identities.length];
    this.typing.wipe();
    if (next) this.send({ type: "select_identity", cookie, uid: next.uid });
  }

  escape(): void {
    if (!this.onlyWakes("other") && !this.shown) this.typing.startOver();
  }

  other(): void {
    this.onlyWakes("other");
  }

  interrupt(): void {
    this.typing.startOver();
    if (this.shown) this.send({ type: "cancel_authorization", cookie: this.shown.cookie });
    else if (!this.leaving) this.quit();
  }

  /** Notes that the user is here. Returns true if the keystroke only wakes the terminal behind a lock screen. */
  private onlyWakes(keystroke: "enter" | "other"): boolean {
    this.presence.key();
    return this.waking.takes(keystroke);
  }

  private show(message: Message<"show_auth_dialog">): void {
    this.shown = message;
    this.typing.requestShown(now());
    this.say(...heading(message), ...lateLines(message), identityLine(message));
    if (this.presence.focused === false) this.focus(false);
  }

  private update(message: Message<"request_updated">): void {
    const before = this.shown;
    if (!before) return;
    this.shown = { ...before, ...message };
    this.say(...lateLines(this.shown, before));
    if (warningsIn(this.shown) > warningsIn(before)) this.typing.warned(now());
    if (before.identity === message.identity) return;
    this.typing.wipe();
    this.say(identityLine(this.shown));
  }

  private offerPassword(message: Message<"password_offer">): void {
    const wasOffered = this.offered;
    this.offered = message.status === "open";
    if (this.offered) this.ask(questionIn(message), `${TERMINAL.orPassword()}: `);
    else if (wasOffered) this.ask(undefined);
  }

  private end({ authorized, reason }: Message<"authorization_result">): void {
    this.ask(undefined);
    this.shown = undefined;
    this.typing.requestEnded(now(), wasAbandoned(reason));
    if (reason === "caller_left") this.say(paint("yellow", TERMINAL.callerLeft()));
    this.say(authorized ? paint("green", TERMINAL.authorized()) : paint("red", TERMINAL.notAuthorized()));
  }

  /** Opens a question in place of the last one. With `undefined` it only closes that one. */
  private ask(question: Question | undefined, label = ""): void {
    const open = this.typing.question;
    if (!open && !question) return;
    if (open && (!question || question.prompt?.id !== open.prompt?.id)) this.write("\n");
    this.label = label;
    const step = this.typing.ask(question, now());
    this.say();
    this.perform(step);
  }

  private perform(step: Step | undefined): void {
    if (!step || !this.shown) return;
    const { cookie } = this.shown;
    switch (step.type) {
      case "new_request":
        return this.say(paint("red", TERMINAL.newRequest()));
      case "too_long":
        return this.say(paint("red", TERMINAL.tooLong(MAX_ANSWER_BYTES)));
      case "needs_enter":
        return this.say(paint("yellow", TERMINAL.needsEnter()));
      case "answer":
        return this.reply({
          type: "submit_authentication",
          cookie,
          response: step.response,
          prompt_id: step.promptId,
        });
      case "restart_reader":
        return this.reply({ type: "restart_reader", cookie });
      case "confirm":
        return this.reply({ type: "confirm_authorization", cookie });
      case "refuse":
        return this.reply({ type: "cancel_authorization", cookie });
    }
  }

  /** Ends the question's line, and sends the reply to it. */
  private reply(message: FromFrontend): void {
    this.label = "";
    this.write("\n");
    this.send(message);
  }

  /** Prints lines above the open question. */
  private say(...lines: string[]): void {
    const { question, typed } = this.typing;
    const input = question?.echo ? visible(typed) : "";
    this.write(CLEAR_LINE + [...lines, this.label + input].join("\n"));
  }
}
