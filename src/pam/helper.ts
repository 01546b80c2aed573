import { existsSync } from "node:fs";
import type { Conversation, ConversationEvent, Converse } from "../auth/types.ts";
import { readText } from "../files/read.ts";
import { helperConversation } from "./conversation.ts";
import { deferredConversation } from "./deferred.ts";
import { countsFailures, secondsLocked } from "./faillock.ts";
import { opensWithPassword, readAuthStack } from "./stack.ts";
import { openTransport, SYSTEM_HELPER } from "./transport.ts";

/** pam_unix's prompt. The helper sets no locale, so it is not translated. */
const PASSWORD_PROMPT = "Password: ";

/** Whether a dismissal can be kept off pam_faillock's tally by not starting the socket helper yet. */
export function canDefer(user: string): boolean {
  const stack = readAuthStack();
  if (!countsFailures(stack)) return false;
  const isLocalUser = `\n${readText("/etc/passwd") ?? ""}`.includes(`\n${user}:`);
  // A locked account gains no more failures, and its user should hear of the lock before typing.
  return opensWithPassword(stack, isLocalUser) && secondsLocked(stack, user) === 0;
}

export function converseThroughHelper(cookie: string): Converse {
  return ({ name: user }, emit) => {
    const start = (listener: (event: ConversationEvent) => void): Conversation =>
      helperConversation((events) => openTransport(SYSTEM_HELPER, { user, cookie }, events), listener);
    // The setuid helper needs no deferring: a signal ends it uncounted. The socket helper is root's.
    const defer = existsSync(SYSTEM_HELPER.socket) && canDefer(user);
    return defer ? deferredConversation(PASSWORD_PROMPT, start, emit) : start(emit);
  };
}
