// Which question an answer would go to. One goes only to a question that was drawn, and only once.
import type { Facts, Prompt } from "./types.ts";

const CONFIRM = "confirm";

export interface Change {
  /** What was typed belongs to something that is gone. */
  outdated: boolean;
  /** An Enter that comes now was meant for something else. */
  surprise: boolean;
}

export class Questions {
  facts: Facts | null = null;
  drawnKey = "";
  answeredKey = "";
  /** The drawn prompt that what is typed belongs to. It outlasts a pause of PAM's. */
  drawnPrompt: Prompt | undefined;
  private lastPrompt: Prompt | undefined;

  get prompt(): Prompt | undefined {
    return this.facts?.prompt ?? undefined;
  }

  get confirming(): boolean {
    return this.facts?.confirming ?? false;
  }

  get key(): string {
    const { facts, prompt } = this;
    return this.confirming ? CONFIRM : facts && prompt ? `${facts.cookie}/${prompt.id}` : "";
  }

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
    const [before, oldKey] = [this.facts, this.key];
    this.facts = facts;
    const replaced = facts?.cookie !== before?.cookie;
    if (replaced) this.lastPrompt = undefined;
    const change = { outdated: replaced || facts?.identity !== before?.identity, surprise: false };
    if (this.key === oldKey && !replaced) return change;

    // A confirmation has no id, so the next one must not pass for the last.
    if (replaced || oldKey === CONFIRM) this.drawnKey = this.answeredKey = "";
    if (this.confirming) return { outdated: true, surprise: true };
    const { prompt, drawnPrompt, lastPrompt } = this;
    // What is typed after an answer, before the first prompt, or across a pause, is kept for the next prompt.
    if (drawnPrompt && drawnPrompt.text !== prompt?.text && (prompt || !facts?.paused))
      change.outdated = true;
    if (!prompt) return change;
    // Someone who types ahead expects the password prompt, or the last one again.
    const expected = lastPrompt ? lastPrompt.text === prompt.text : prompt.forPassword;
    this.lastPrompt = prompt;
    return { outdated: change.outdated, surprise: !expected };
  }
}
