import type { Conversation, ConversationEvent } from "../auth/types.ts";
import { errorText } from "../text/display.ts";

type Emit = (event: ConversationEvent) => void;

/** How long a dismissed conversation stays open for the prompt that its answer was meant for. */
const DELIVERY_MS = 1500;

/**
 * Shows the prompt that PAM is expected to open with, and starts PAM only once there is an answer.
 * A dismissal then has no conversation to break off, and pam_faillock has nothing to count.
 * The answer is passed on only if PAM's first prompt is that very one.
 */
export function deferredConversation(
  expected: string,
  start: (emit: Emit) => Conversation,
  emit: Emit,
): Conversation {
  let real: Conversation | undefined;
  let held: Buffer | undefined;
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
    if (held && event.type === "PROMPT" && !event.echo && event.text === expected) {
      real?.answer(held);
      held = undefined;
      // Closing drops what is unwritten, so give the write its turn.
      if (closing) setImmediate(closeNow);
      return;
    }
    if (event.type !== "NOTICE") dropHeld();
    if (!closing) emit(event);
    else if (!held) closeNow();
  }

  emit({ type: "PROMPT", text: expected, echo: false });
  return {
    answer(answer) {
      if (real) return real.answer(answer);
      held = answer;
      try {
        real = start(relay);
      } catch (error) {
        relay({ type: "FAULT", code: "helper_failed", cause: errorText(error) });
      }
    },
    close() {
      // Hanging up before the submitted answer is in would count a right password as a failure.
      if (held) closing ??= setTimeout(closeNow, DELIVERY_MS);
      else closeNow();
    },
  };
}
