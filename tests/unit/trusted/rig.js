import { NO_LOCKOUT, PLAIN_PLAN } from "../../../src/trusted/auth/progress.ts";
import { RequestQueue } from "../../../src/trusted/auth/queue.ts";
import { DESCRIPTION, factsFor } from "../../../src/commands/preview/scenarios.ts";

export const PROMPT = { type: "PROMPT", text: "Password: ", echo: false };
export const KEY_CUE = { type: "NOTICE", level: "info", text: "Please touch the device." };
export const FINGER_CUE = { type: "NOTICE", level: "info", text: "Place your finger on the reader" };
export const UNASKED = { type: "SUCCESS", input: "none" };
export const WRONG = { type: "FAILURE", input: "guess", cause: "pam_authenticate failed" };

/** The real queue and machine, with PAM and polkitd played by the test. */
export class Rig {
  callers = [];
  conversations = [];
  plan = PLAIN_PLAN;
  lockout = NO_LOCKOUT;
  couldPassWithoutTouch = false;
  couldPassWithoutRightPassword = false;
  cueProvesWrongPassword = false;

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

  /** A frontend that announces nothing, or one that reports whether it is seen. */
  connect(kind = "legacy", isBundled = false) {
    const frontend = this.queue.registry.join();
    this.queue.registry.announce(frontend, kind, isBundled);
    return frontend;
  }

  /** A terminal that offers to ask while the desktop is locked. */
  connectTerminal() {
    const frontend = this.queue.registry.join();
    this.queue.registry.announce(frontend, "terminal", false, true);
    return frontend;
  }

  add({ described = true } = {}) {
    const caller = { replies: [] };
    this.callers.push(caller);
    caller.ticket = this.queue.add({
      facts: factsFor(["id"]),
      settle: (outcome) => caller.replies.push(outcome),
      pam: {
        plan: () => (caller.plan = this.plan),
        lockout: () => this.lockout,
        couldPassWithoutTouch: () => this.couldPassWithoutTouch,
        couldPassWithoutRightPassword: () => this.couldPassWithoutRightPassword,
        couldPassOnWrongAnswers: () => this.couldPassWithoutRightPassword,
        cueProvesWrongPassword: () => this.cueProvesWrongPassword,
        converse: (user, emit, password) => {
          const conversation = { caller, user, emit, answers: [], closes: 0, second: Boolean(password) };
          const answer = (bytes) => {
            conversation.answers.push(String(bytes));
            bytes.fill(0);
            this.onAnswer?.(conversation);
          };
          conversation.face = caller.plan.face;
          this.conversations.push(conversation);
          if (password) answer(password);
          return { answer, close: () => conversation.closes++ };
        },
      },
    });
    if (described) caller.ticket.describe(DESCRIPTION);
    return caller;
  }
}
