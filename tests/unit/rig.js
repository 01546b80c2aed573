import { RequestQueue } from "../../src/auth/queue.ts";
import { DESCRIPTION, factsFor } from "../../src/preview/scenarios.ts";

export const PROMPT = { type: "PROMPT", text: "Password: ", echo: false };
export const WRONG = { type: "FAILURE", input: "guess", cause: "" };

/** The real queue and machine, with PAM and polkitd played by the test. */
export class Rig {
  callers = [];
  conversations = [];

  constructor(policy) {
    let handles = 0;
    const defaults = { maxAttempts: 3, timeoutMs: 300_000, confirmSilentSuccess: true };
    this.queue = new RequestQueue({ ...defaults, ...policy }, () => `handle-${handles++}`);
  }

  get open() {
    return this.conversations.filter(({ closes }) => closes === 0);
  }

  get pam() {
    return this.conversations.at(-1);
  }

  add({ described = true } = {}) {
    const caller = { replies: [] };
    this.callers.push(caller);
    caller.ticket = this.queue.add({
      facts: factsFor(["id"]),
      settle: (outcome) => caller.replies.push(outcome),
      converse: (user, emit) => {
        const conversation = { caller, user, emit, answers: [], closes: 0 };
        this.conversations.push(conversation);
        return {
          answer: (answer) => conversation.answers.push(String(answer)),
          close: () => conversation.closes++,
        };
      },
    });
    if (described) caller.ticket.describe(DESCRIPTION);
    return caller;
  }
}
