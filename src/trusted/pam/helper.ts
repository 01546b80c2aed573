// Provides `Pam` for a real request. It chooses when polkit's helper is started.
import type { Socket } from "node:net";
import type { Conversation, Emit, Lockout, Pam, Plan, StackTraits } from "../auth/types.ts";
import { readAccount, type User } from "./account.ts";
import { helperConversation } from "./conversation.ts";
import { deferredConversation, withPassword } from "./deferred.ts";
import { traitsOf } from "./traits.ts";
import { readStack, type Stack } from "./stack.ts";
import { connectAhead, openTransport, sendAway } from "./transport.ts";
import { SYSTEM_HELPER } from "./helper-paths.ts";
import { couldPassWithoutTouch, couldPassWithoutRightPassword } from "./unasked.ts";
import { couldPassOnWrongAnswers, cueProvesWrongPassword } from "./wrong-answers.ts";

/** Says what to expect of PAM, given what earlier conversations have left behind. It never sees an answer. */
export interface FaillockTracker {
  lockout(user: User, stack: Stack): Lockout;
  plan(user: User, stack: Stack): Omit<Plan, keyof StackTraits>;
  hungUp(user: User, stack: Stack, counted: boolean): void;
  answeredRight(user: User, stack: Stack): void;
  /** Whether a helper that the agent hung up on still has the fingerprint reader, on a stack that can't succeed without it. */
  readerIsKept(): boolean;
}

const LOOK_AGAIN_MS = 250;

/** Starting PAM while the reader is taken would fail even with the right password, and count as a failed login. */
function onceReaderIsFree(tracker: FaillockTracker, begin: () => Conversation): Conversation {
  if (!tracker.readerIsKept()) return begin();
  let real: Conversation | undefined;
  const timer = setInterval(() => {
    if (tracker.readerIsKept()) return;
    clearInterval(timer);
    real = begin();
  }, LOOK_AGAIN_MS);
  return {
    answer: (answer) => real?.answer(answer),
    close: () => (real ? real.close() : clearInterval(timer)),
  };
}

export function pamThroughHelper(cookie: string, tracker: FaillockTracker): Pam {
  let stack: Stack = [];
  let expected = { countsBreakOff: false, mayBeBlank: false, opensWith: "NONE" };

  function start(user: User, emit: Emit, ahead?: Socket): Conversation {
    let ended = false;
    const conversation = helperConversation(
      (events) => openTransport(SYSTEM_HELPER, { user: user.name, cookie }, events, ahead),
      (event) => {
        ended = event.type !== "PROMPT" && event.type !== "NOTICE";
        if (expected.countsBreakOff && event.type === "SUCCESS" && event.input === "guess")
          tracker.answeredRight(user, stack);
        emit(event);
      },
    );
    return {
      answer: (answer) => conversation.answer(answer),
      close() {
        if (!ended) tracker.hungUp(user, stack, expected.countsBreakOff);
        conversation.close();
      },
    };
  }

  /** Where the account may have no password, an empty answer only starts PAM. Passing it on would be a failed login. */
  function startWith(password: Buffer, user: User, emit: Emit, ahead?: Socket): Conversation {
    if (password.length === 0 && expected.mayBeBlank) return start(user, emit, ahead);
    return withPassword(password, (hear) => start(user, hear, ahead), emit);
  }

  return {
    couldPassWithoutTouch,
    couldPassWithoutRightPassword,
    couldPassOnWrongAnswers: (user, asked, spoke) =>
      couldPassOnWrongAnswers(asked, spoke, stack, readAccount(user)),
    cueProvesWrongPassword: (user, cue) => cueProvesWrongPassword(cue, stack, readAccount(user)),
    lockout: (user) => tracker.lockout(user, stack),
    plan(user) {
      stack = readStack();
      const plan = { ...tracker.plan(user, stack), ...traitsOf(stack) };
      expected = plan;
      return plan;
    },
    converse(user, emit, password) {
      if (password) return startWith(password, user, emit);
      const defersPam = expected.countsBreakOff && expected.opensWith === "PASSWORD";
      if (!defersPam) return onceReaderIsFree(tracker, () => start(user, emit));
      const ahead = connectAhead(SYSTEM_HELPER);
      return deferredConversation(
        (answer) => startWith(answer, user, emit, ahead),
        () => sendAway(ahead),
        emit,
      );
    },
  };
}
