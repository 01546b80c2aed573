import { existsSync } from "node:fs";
import type { Socket } from "node:net";
import type { Conversation, Emit, Identity, Pam, Plan } from "../auth/types.ts";
import { connectionsTo } from "../../base/files/sockets.ts";
import { readAccount } from "./account.ts";
import { helperConversation } from "./conversation.ts";
import { deferredConversation, withPassword } from "./deferred.ts";
import { readTally, type Tally } from "./faillock.ts";
import { canSucceedWithout, couldPassUnasked, couldPassWrong, forecast, mayBeBlank } from "./forecast.ts";
import { readStack, type Stack } from "./stack.ts";
import { connectAhead, openTransport, sendAway, SYSTEM_HELPER } from "./transport.ts";

const UNCOUNTED = { abandoned: false, failuresToLock: Infinity };

/** By user: the conversations that were hung up on since the tally was last clear. */
const hungUp = new Map<string, number>();

function risk({ name }: Identity, { failures, deny }: Tally): Pick<Plan, "abandoned" | "failuresToLock"> {
  // Until it has been seen clear, a tally may hold one from before the agent started.
  const ours =
    hungUp.get(name) ?? (failures === undefined ? Math.min(1, connectionsTo(SYSTEM_HELPER.socket)) : 1);
  // A helper that waits at a reader adds its failure only when that times out.
  const coming = ours > 0 ? Math.min(ours, connectionsTo(SYSTEM_HELPER.socket)) : 0;
  const counted = failures === undefined ? ours : failures + coming;
  hungUp.set(name, counted > 0 ? ours : 0);
  return { abandoned: ours > 0 && counted > 0, failuresToLock: deny - counted };
}

/** pam_fprintd's default timeout, and a little more. */
const READER_KEPT_MS = 35_000;
const LOOK_AGAIN_MS = 250;
let readerKeptUntil = 0;

/** A helper that was hung up on keeps the reader, and a stack that needs it would refuse even the right password. */
function onceReaderIsFree(begin: () => Conversation): Conversation {
  const kept = (): boolean => Date.now() < readerKeptUntil && connectionsTo(SYSTEM_HELPER.socket) > 0;
  if (!kept()) return begin();
  let real: Conversation | undefined;
  const timer = setInterval(() => {
    if (kept()) return;
    clearInterval(timer);
    real = begin();
  }, LOOK_AGAIN_MS);
  return {
    answer: (answer) => real?.answer(answer),
    close: () => (real ? real.close() : clearInterval(timer)),
  };
}

export function pamThroughHelper(cookie: string): Pam {
  let counts = false;
  let defers = false;
  let blind = false;
  let blank = false;
  let stack: Stack = [];

  function start(identity: Identity, emit: Emit, ahead?: Socket): Conversation {
    const user = identity.name;
    let ended = false;
    const conversation = helperConversation(
      (events) => openTransport(SYSTEM_HELPER, { user, cookie }, events, ahead),
      (event) => {
        ended = event.type !== "PROMPT" && event.type !== "NOTICE";
        // A tally that can't be read is taken to be cleared by a right answer.
        if (blind && event.type === "SUCCESS" && event.input === "guess") hungUp.delete(user);
        emit(event);
      },
    );
    return {
      answer: (answer) => conversation.answer(answer),
      close() {
        if (counts && !ended) hungUp.set(user, (hungUp.get(user) ?? 0) + 1);
        if (!ended && existsSync(SYSTEM_HELPER.socket) && !canSucceedWithout(identity, ["pam_fprintd"]))
          readerKeptUntil = Date.now() + READER_KEPT_MS;
        conversation.close();
      },
    };
  }

  /** An empty answer is not passed on where it only serves to find out whether the account has a password. */
  function startWith(password: Buffer, user: Identity, emit: Emit, ahead?: Socket): Conversation {
    if (password.length === 0 && blank) return start(user, emit, ahead);
    return withPassword(password, (hear) => start(user, hear, ahead), emit);
  }

  return {
    couldPassUnasked,
    couldPassWrong,
    lockout(user) {
      const { failures, deny, secondsLocked } = readTally(user, stack);
      return {
        failuresLeft: failures === undefined ? undefined : deny - failures,
        until: secondsLocked > 0 ? Date.now() + secondsLocked * 1000 : 0,
      };
    },
    plan(user) {
      stack = readStack();
      const account = readAccount(user);
      const expected = forecast(user, stack, account);
      // A signal ends the setuid helper uncounted. The socket helper is root's, and can't be signalled.
      const tally =
        expected.countsBreakOff && existsSync(SYSTEM_HELPER.socket)
          ? readTally(user, stack, account)
          : undefined;
      // A locked account gains no more failures, and its user should hear of the lock before typing.
      counts = tally?.secondsLocked === 0;
      blind = tally?.failures === undefined;
      defers = counts && expected.opensWith === "PASSWORD";
      blank = (defers || Object.values(expected.password).includes("instead")) && mayBeBlank(stack, account);
      return {
        ...expected,
        countsBreakOff: counts,
        mayBeBlank: blank,
        ...(tally && counts && !defers ? risk(user, tally) : UNCOUNTED),
      };
    },
    converse(user, emit, password) {
      if (password) return startWith(password, user, emit);
      if (!defers) return onceReaderIsFree(() => start(user, emit));
      const ahead = connectAhead(SYSTEM_HELPER);
      return deferredConversation(
        (answer) => startWith(answer, user, emit, ahead),
        () => sendAway(ahead),
        emit,
      );
    },
  };
}
