// Which question an answer would go to. A question is a prompt, or the agent's request to allow a success of PAM's.
// An answer goes only to a question that was drawn, and only once.
import { isExpected } from "../../../src/base/typing/policy.ts";
import type { Facts, Prompt } from "./types.ts";

/** The identifier of every confirmation, since the agent gives them no id. */
const CONFIRM = "confirm";

export interface Change {
  /** The text in the field was typed for a request, an identity or a prompt that is gone. */
  outdated: boolean;
  /** The user did not expect this question, so an Enter that comes now was meant for something else. */
  surprise: boolean;
}

export class Questions {
  facts: Facts | null = null;
  /** The identifiers of the question that was last drawn, and of the one that was last answered. */
  drawnKey = "";
  answeredKey = "";
  /** The drawn prompt that the text in the field belongs to. It is remembered while PAM is paused. */
  drawnPrompt: Prompt | undefined;
  private lastPrompt: Prompt | undefined;

  get prompt(): Prompt | undefined {
    return this.facts?.prompt ?? undefined;
  }

  get confirming(): boolean {
    return this.facts?.confirming ?? false;
  }

  /** The identifier of the open question, or empty if there is none. */
  get key(): string {
    const { facts, prompt } = this;
    if (this.confirming) return CONFIRM;
    return facts && prompt ? `${facts.cookie}/${prompt.id}` : "";
  }

  /** Whether a question is open, has been drawn, and has not been answered. */
  get asking(): boolean {
    const { key } = this;
    return key !== "" && key === this.drawnKey && key !== this.answeredKey;
  }

  drawn(): void {
    this.drawnKey = this.key;
    if (this.asking && !this.confirming) this.drawnPrompt = this.prompt;
  }

  answered(): void {
    this.answeredKey = this.key;
  }

  update(facts: Facts | null): Change {
    const oldKey = this.key;
    const otherRequest = facts?.cookie !== this.facts?.cookie;
    const otherIdentity = facts?.identity !== this.facts?.identity;
    this.facts = facts;
    if (otherRequest) this.lastPrompt = undefined;
    else if (this.key === oldKey) return { outdated: otherIdentity, surprise: false };

    // All confirmations have one identifier, so the next must not pass for drawn or answered because the last was.
    if (otherRequest || oldKey === CONFIRM) {
      this.drawnKey = "";
      this.answeredKey = "";
    }
    if (this.confirming) return { outdated: true, surprise: true };

    const { prompt } = this;
    const surprise = prompt !== undefined && !isExpected(prompt, this.lastPrompt);
    this.lastPrompt = prompt ?? this.lastPrompt;
    return { outdated: otherRequest || otherIdentity || this.drawnPromptIsGone, surprise };
  }

  /** Text that was typed at no prompt, or while PAM is paused, is kept for the next prompt. */
  private get drawnPromptIsGone(): boolean {
    const { prompt, drawnPrompt } = this;
    if (!drawnPrompt) return false;
    return prompt ? prompt.text !== drawnPrompt.text : !this.facts?.paused;
  }
}
