// Conversations whose password is typed before PAM asks for it.
import type { Conversation, ConversationEvent, Emit } from "../auth/types.ts";
import { errorText } from "../../base/text/display.ts";
import { PASSWORD_PROMPT } from "../lines.ts";

type Start = (emit: Emit) => Conversation;

/** How long a conversation that was closed goes on, so that the password which started it still reaches pam_unix. */
const DELIVERY_MS = 1500;

/** Starts PAM, and passes the password on only if its first prompt is pam_unix's. */
export function withPassword(password: Buffer, start: Start, emit: Emit): Conversation {
  let held: Buffer | undefined = password;
  let real: Conversation | undefined;
  let closing: NodeJS.Timeout | undefined;

  function dropHeld(): void {
    held?.fill(0);
    held = undefined;
  }

  function closeNow(): void {
    clearTimeout(closing);
    dropHeld();
    real?.close();
  }

  function relay(event: ConversationEvent): void {
    if (held && event.type === "PROMPT" && !event.echo && event.text === PASSWORD_PROMPT) {
      real?.answer(held);
      held = undefined;
      // Closing drops what has not been written yet, so it waits for one turn of the event loop.
      if (closing) setImmediate(closeNow);
      return;
    }
    if (event.type !== "NOTICE") dropHeld();
    if (!closing) emit(event);
    else if (!held) closeNow();
  }

  try {
    real = start(relay);
  } catch (error) {
    relay({ type: "FAULT", code: "helper_failed", cause: errorText(error) });
  }
  return {
    answer: (answer) => real?.answer(answer),
    close() {
      // Hanging up before the submitted password is in would count a right one as a failure.
      if (held) closing ??= setTimeout(closeNow, DELIVERY_MS);
      else closeNow();
    },
  };
}

/**
 * Shows pam_unix's prompt, and starts PAM only once there is an answer.
 * A dismissal then has no conversation to break off, and pam_faillock has nothing to count.
 */
export function deferredConversation(
  start: (password: Buffer) => Conversation,
  neverStarted: () => void,
  emit: Emit,
): Conversation {
  let real: Conversation | undefined;
  emit({ type: "PROMPT", text: PASSWORD_PROMPT, echo: false, ahead: true });
  return {
    answer(answer) {
      if (real) real.answer(answer);
      else real = start(answer);
    },
    close: () => (real ? real.close() : neverStarted()),
  };
}
