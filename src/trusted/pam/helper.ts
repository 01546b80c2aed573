import type { Socket } from "node:net";
import type { Conversation, Emit, Lockout, Pam, Plan, Signs } from "../auth/types.ts";
import type { User } from "./account.ts";
import { helperConversation } from "./conversation.ts";
import { deferredConversation, withPassword } from "./deferred.ts";
import { signsIn } from "./signs.ts";
import { readStack, type Stack } from "./stack.ts";
import { connectAhead, openTransport, sendAway, SYSTEM_HELPER } from "./transport.ts";
import { couldPassUnasked, couldPassWrong } from "./unasked.ts";

/** What to expect of PAM, after what earlier conversations have left behind. It sees no answer and decides no grant. */
export interface Ledger {
  lockout(user: User, stack: Stack): Lockout;
  plan(user: User, stack: Stack): Omit<Plan, keyof Signs>;
  hungUp(user: User, stack: Stack, counted: boolean): void;
  answeredRight(user: User, stack: Stack): void;
  /** By a helper that was hung up on, where the stack would refuse even the right password without it. */
  readerIsKept(): boolean;
}

const LOOK_AGAIN_MS = 250;

function onceReaderIsFree(ledger: Ledger, begin: () => Conversation): Conversation {
  if (!ledger.readerIsKept()) return begin();
  let real: Conversation | undefined;
  const timer = setInterval(() => {
    if (ledger.readerIsKept()) return;
    clearInterval(timer);
    real = begin();
  }, LOOK_AGAIN_MS);
  return {
    answer: (answer) => real?.answer(answer),
    close: () => (real ? real.close() : clearInterval(timer)),
  };
}

export function pamThroughHelper(cookie: string, ledger: Ledger): Pam {
  let stack: Stack = [];
  let counts = false;
  let defers = false;
  let blank = false;

  function start(user: User, emit: Emit, ahead?: Socket): Conversation {
    let ended = false;
    const conversation = helperConversation(
      (events) => openTransport(SYSTEM_HELPER, { user: user.name, cookie }, events, ahead),
      (event) => {
        ended = event.type !== "PROMPT" && event.type !== "NOTICE";
        if (counts && event.type === "SUCCESS" && event.input === "guess") ledger.answeredRight(user, stack);
        emit(event);
      },
    );
    return {
      answer: (answer) => conversation.answer(answer),
      close() {
        if (!ended) ledger.hungUp(user, stack, counts);
        conversation.close();
      },
    };
  }

  /** An empty answer is not passed on where it only serves to find out whether the account has a password. */
  function startWith(password: Buffer, user: User, emit: Emit, ahead?: Socket): Conversation {
    if (password.length === 0 && blank) return start(user, emit, ahead);
    return withPassword(password, (hear) => start(user, hear, ahead), emit);
  }

  return {
    couldPassUnasked,
    couldPassWrong,
    lockout: (user) => ledger.lockout(user, stack),
    plan(user) {
      stack = readStack();
      const expected = ledger.plan(user, stack);
      [counts, blank] = [expected.countsBreakOff, expected.mayBeBlank];
      defers = counts && expected.opensWith === "PASSWORD";
      return { ...expected, ...signsIn(stack) };
    },
    converse(user, emit, password) {
      if (password) return startWith(password, user, emit);
      if (!defers) return onceReaderIsFree(ledger, () => start(user, emit));
      const ahead = connectAhead(SYSTEM_HELPER);
      return deferredConversation(
        (answer) => startWith(answer, user, emit, ahead),
        () => sendAway(ahead),
        emit,
      );
    },
  };
}
