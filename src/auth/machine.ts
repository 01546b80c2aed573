import { assign, enqueueActions, fromCallback, sendTo, setup, type SnapshotFrom } from "xstate";
import * as progress from "./progress.ts";
import type { ConversationEvent, Converse, Description, Identity, Policy, State } from "./types.ts";

type Answer = { type: "ANSWER"; answer: Buffer };

export type RequestEvent =
  | ConversationEvent
  | Answer
  | { type: "DESCRIBE"; description: Description }
  | { type: "START" }
  | { type: "PAUSE" }
  | { type: "SELECT_IDENTITY"; uid: number }
  | { type: "CONFIRM" }
  | { type: "DISMISS"; reason: string }
  | { type: "DENY"; cause: string };

interface Given {
  policy: Policy;
  converse: Converse;
}

// Invoked by one state, so leaving that state by any route closes the helper.
const conversation = fromCallback<Answer, { converse: Converse; identity: Identity | null }>(
  ({ input, sendBack, receive }) => {
    if (!input.identity) throw new Error("no identity is chosen");
    const open = input.converse(input.identity, sendBack);
    receive((event) => open.answer(event.answer));
    return () => open.close();
  },
);

export const requestMachine = setup({
  types: { context: {} as progress.Tracked & Given, events: {} as RequestEvent, input: {} as Given },
  actors: { conversation },
  actions: {
    restartTimeout: enqueueActions(({ context: { policy }, enqueue }) => {
      enqueue.cancel("timeout");
      if (policy.timeoutMs === 0) return;
      enqueue.raise({ type: "DISMISS", reason: "timed out" }, { id: "timeout", delay: policy.timeoutMs });
    }),
    restart: assign(({ context, event }) =>
      progress.restarted(context, event.type === "SELECT_IDENTITY" ? event.uid : undefined),
    ),
    recordNotice: assign(({ context, event }) =>
      event.type === "NOTICE" ? progress.noticed(context, event.level, event.text) : {},
    ),
    recordFailure: assign(({ context, event }, { exhausted }: { exhausted: boolean }) =>
      event.type === "FAILURE" ? progress.failed(context, event.input, event.cause, exhausted) : {},
    ),
  },
}).createMachine({
  id: "request",
  context: ({ input }) => ({ ...progress.FRESH, ...input }),
  initial: "open",
  states: {
    open: {
      entry: "restartTimeout",
      initial: "waiting",
      on: {
        DESCRIBE: { actions: assign(({ context, event }) => progress.described(context, event.description)) },
        SELECT_IDENTITY: { target: ".waiting", actions: ["restart", "restartTimeout"] },
        DISMISS: { target: "dismissed", actions: assign({ dismissal: ({ event }) => event.reason }) },
        DENY: {
          target: "failed",
          actions: assign(({ context, event }) => progress.troubled(context, "general", event.cause)),
        },
      },
      states: {
        // For its turn, a frontend and an unlocked session. The queue says when.
        waiting: {
          on: {
            START: {
              guard: ({ context }) => context.identity !== null,
              target: "conversing",
              actions: "restartTimeout",
            },
          },
        },

        conversing: {
          entry: assign({ method: "NONE", conversationStart: ({ context }) => context.lastId }),
          invoke: {
            id: "pam",
            src: "conversation",
            input: ({ context }) => ({ converse: context.converse, identity: context.identity }),
            onError: {
              target: "#request.failed",
              actions: assign(({ context, event }) =>
                progress.troubled(context, "helper_failed", String(event.error)),
              ),
            },
          },
          initial: "opening",
          states: {
            opening: { on: { NOTICE: { target: "working", actions: "recordNotice" } } },
            working: {},
            prompting: {
              entry: assign(({ context, event }) =>
                event.type === "PROMPT" ? progress.prompted(context, event.text, event.echo) : {},
              ),
              exit: assign({ prompt: null }),
              on: {
                ANSWER: {
                  target: "working",
                  actions: [
                    assign(({ context }) => progress.answered(context)),
                    sendTo("pam", ({ event }) => event),
                    "restartTimeout",
                  ],
                },
              },
            },
          },
          on: {
            PROMPT: ".prompting",
            NOTICE: { actions: "recordNotice" },
            PAUSE: { target: "waiting", actions: "restart" },
            SUCCESS: [
              {
                guard: ({ context, event }) => event.silent && context.policy.confirmSilentSuccess,
                target: "confirming",
              },
              { target: "#request.granted" },
            ],
            FAILURE: [
              // Only a failure that waited for the user is retried, so there is no loop.
              {
                guard: ({ event }) => event.input === "none",
                target: "#request.failed",
                actions: { type: "recordFailure", params: { exhausted: false } },
              },
              {
                guard: ({ context, event }) =>
                  event.input === "guess" && context.failedAttempts + 1 >= context.policy.maxAttempts,
                target: "#request.exhausted",
                actions: { type: "recordFailure", params: { exhausted: true } },
              },
              { target: "waiting", actions: { type: "recordFailure", params: { exhausted: false } } },
            ],
            FAULT: {
              target: "#request.failed",
              actions: assign(({ context, event }) => progress.troubled(context, event.code, event.cause)),
            },
          },
        },

        confirming: {
          entry: assign({ problem: null }),
          on: { CONFIRM: "#request.granted", PAUSE: { target: "waiting", actions: "restart" } },
        },
      },
    },

    granted: { type: "final" },
    dismissed: { type: "final" },
    exhausted: { type: "final" },
    failed: { type: "final" },
  },
});

/** The state's name in the protocol. */
export function stateOf(snapshot: SnapshotFrom<typeof requestMachine>): State {
  const { value, context } = snapshot;
  if (snapshot.status === "error" || value === "failed") return "ERROR";
  if (value === "granted") return "COMPLETED";
  if (value === "dismissed") return "CANCELLED";
  if (value === "exhausted") return "MAX_RETRIES_EXCEEDED";
  if (value.open === "confirming") return "WAITING_FOR_CONFIRMATION";
  if (value.open === "waiting" || value.open.conversing === "opening") {
    return context.problem ? "AUTHENTICATION_FAILED" : "INITIATED";
  }
  return value.open.conversing === "prompting" ? "WAITING_FOR_PASSWORD" : "AUTHENTICATING";
}
