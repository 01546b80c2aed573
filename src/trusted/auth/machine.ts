import { and, assign, enqueueActions, not, raise, sendTo, setup, stateIn } from "xstate";
import type { ConsentRule } from "./consent.ts";
import { conversation, type Answer, type Heard } from "./conversation.ts";
import type { HeldPassword } from "./held.ts";
import * as progress from "./progress.ts";
import type { Description, Pam, Plan, Policy, Proof } from "./types.ts";

export type RequestEvent =
  | Heard
  | Answer
  | { type: "DESCRIBE"; description: Description }
  | { type: "START"; plan: Plan }
  | { type: "PAUSE" }
  | { type: "SELECT_IDENTITY"; uid: number }
  | { type: "PROOF"; proof: Proof }
  | { type: "CONFIRM" }
  | { type: "RESTART_READER" }
  | { type: "DISMISS"; reason: string; callerLeft?: boolean }
  | { type: "DENY"; cause: string };

interface Given {
  policy: Policy;
  pam: Pam;
  rule: ConsentRule;
  held: HeldPassword;
  /** Asks the frontends whether the dialog is being drawn. PROOF or PAUSE follows. */
  demandProof(): void;
}
type Context = progress.Tracked & Given;

const settingOf = ({ pam, rule, identity, plan }: Context) => ({
  pam,
  rule,
  identity,
  keyCues: plan.keyCues,
  face: plan.face,
  passwordOnly: plan.passwordOnly,
});

export const requestMachine = setup({
  types: { context: {} as Context, events: {} as RequestEvent, input: {} as Given },
  actors: { conversation },
  guards: {
    fromSecond: ({ event }) => "second" in event && event.second,
    // Only a failure that waited for the user is retried, so there is no loop.
    unasked: ({ event }) => event.type === "FAILURE" && event.input === "none",
    lastAttempt: ({ context, event }) =>
      event.type === "FAILURE" && progress.isLastAttempt(context, event, context.policy.maxAttempts),
    passwordMayReplaceDevice: ({ context }) => progress.passwordMayReplace(context),
  },
  actions: {
    restartTimeout: enqueueActions(({ context: { policy }, enqueue }) => {
      enqueue.cancel("timeout");
      if (policy.timeoutMs === 0) return;
      enqueue.raise({ type: "DISMISS", reason: "timed out" }, { id: "timeout", delay: policy.timeoutMs });
    }),
    restart: assign(({ context, event }) =>
      progress.restarted(context, event.type === "SELECT_IDENTITY" ? event.uid : undefined),
    ),
    takePlan: assign(({ context: { pam, identity }, event }) =>
      event.type === "START" && identity ? { plan: event.plan, lockout: pam.lockout(identity) } : {},
    ),
    record: assign(({ context, event }) => {
      if (event.type === "PROMPT") return progress.prompted(context, event);
      if (event.type === "NOTICE") return progress.noticed(context, event);
      if (event.type === "FAILURE") return progress.failed(context, event, context.policy.maxAttempts);
      return event.type === "FAULT" ? progress.troubled(context, event.code, event.cause) : {};
    }),
    recordAnswer: assign(({ context }) => progress.answered(context)),
    recordCrash: assign(({ context, event }) =>
      progress.troubled(context, "helper_failed", "error" in event ? String(event.error) : ""),
    ),
    hold: ({ context, event }) => event.type === "ANSWER" && context.held.hold(event.answer),
    wipe: ({ context }) => context.held.wipe(),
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
        PAUSE: { guard: not(stateIn("#waiting")), target: ".waiting", actions: "restart" },
        DISMISS: {
          target: "dismissed",
          actions: assign(({ event }) => ({
            dismissal: event.reason,
            callerLeft: event.callerLeft === true,
          })),
        },
        DENY: {
          target: "failed",
          actions: assign(({ context, event }) => progress.troubled(context, "general", event.cause)),
        },
      },
      states: {
        // For its turn, and to be seen. The queue says when.
        waiting: {
          id: "waiting",
          on: {
            START: [
              {
                guard: ({ event: { plan } }) =>
                  plan.passwordOnly || plan.abandoned || plan.failuresToLock <= 1,
                target: "ready",
                actions: ["takePlan", "restartTimeout"],
              },
              { target: "conversing", actions: ["takePlan", "restartTimeout"] },
            ],
          },
        },

        // The desktop is locked, or walking away would add to pam_faillock's tally, so PAM waits for an act of the user.
        ready: {
          entry: assign(({ context }) => progress.readied(context)),
          exit: [assign({ prompt: null }), "recordAnswer", "restartTimeout"],
          on: {
            ANSWER: [
              {
                guard: ({ context, event }) => context.method === "PASSWORD" && event.answer.length > 0,
                target: "#holding",
                actions: "hold",
              },
              { target: "conversing", actions: ["hold", "wipe"] },
            ],
          },
        },

        conversing: {
          type: "parallel",
          entry: assign({ method: "NONE", conversationStart: ({ context }) => context.lastId }),
          exit: "wipe",
          invoke: {
            id: "first",
            src: "conversation",
            input: ({ context }) => settingOf(context),
            onError: { target: "#failed", actions: "recordCrash" },
          },
          states: {
            first: {
              initial: "opening",
              on: { PROMPT: { guard: not("fromSecond"), target: ".prompting", actions: "record" } },
              states: {
                opening: { on: { NOTICE: { target: "working", actions: "record" } } },
                working: {},
                prompting: {
                  id: "prompting",
                  exit: assign({ prompt: null }),
                  on: {
                    ANSWER: {
                      guard: not(stateIn("#second")),
                      target: "working",
                      actions: ["recordAnswer", sendTo("first", ({ event }) => event), "restartTimeout"],
                    },
                  },
                },
              },
            },

            // The password, while the first conversation waits for a reader, a key or a face.
            beside: {
              initial: "unoffered",
              states: {
                unoffered: {
                  always: [
                    { guard: stateIn("#prompting"), target: "closed" },
                    { guard: "passwordMayReplaceDevice", target: "offered" },
                  ],
                },
                offered: {
                  entry: assign(({ context }) => progress.offered(context)),
                  exit: assign({ offered: null }),
                  always: { guard: stateIn("#prompting"), target: "closed" },
                  on: { ANSWER: { target: "holding", actions: ["hold", "recordAnswer", "restartTimeout"] } },
                },
                holding: {
                  id: "holding",
                  always: [
                    {
                      guard: ({ context: { prompt } }) =>
                        prompt !== null && progress.isPasswordPrompt(prompt),
                      target: "closed",
                      actions: raise(({ context }) => ({ type: "ANSWER", answer: context.held.take() })),
                    },
                    { guard: stateIn("#prompting"), target: "closed", actions: "wipe" },
                    // pam_fprintd lets a second conversation pass while the first has the reader. A key does not.
                    {
                      guard: and([
                        "passwordMayReplaceDevice",
                        ({ context }) => context.method === "FINGERPRINT",
                      ]),
                      target: "second",
                    },
                  ],
                },
                second: {
                  id: "second",
                  invoke: {
                    id: "second",
                    src: "conversation",
                    input: ({ context }) => ({ ...settingOf(context), held: context.held }),
                    onError: { target: "#failed", actions: "recordCrash" },
                  },
                  initial: "checking",
                  on: {
                    PROMPT: { guard: "fromSecond", target: ".asking", actions: "record" },
                    FAILURE: {
                      guard: and(["fromSecond", not("unasked"), not("lastAttempt")]),
                      target: "unoffered",
                      actions: "record",
                    },
                  },
                  states: {
                    checking: {},
                    asking: {
                      exit: assign({ secondPrompt: null }),
                      on: {
                        ANSWER: {
                          target: "checking",
                          actions: ["recordAnswer", sendTo("second", ({ event }) => event), "restartTimeout"],
                        },
                      },
                    },
                  },
                },
                closed: {},
              },
            },
          },
          on: {
            NOTICE: { actions: "record" },
            RESTART_READER: {
              target: "conversing",
              reenter: true,
              actions: [assign(({ context }) => progress.readerRestarted(context)), "restartTimeout"],
            },
            SUCCESS: [
              { guard: ({ event }) => event.consent === "given", target: "#granted" },
              { guard: ({ event }) => event.consent === "given unless hidden", target: "proving.answer" },
              { guard: ({ event }) => event.consent === "given if drawn", target: "proving.touch" },
              { target: "confirming" },
            ],
            FAILURE: [
              { guard: "unasked", target: "#failed", actions: "record" },
              { guard: "lastAttempt", target: "#exhausted", actions: "record" },
              { target: "waiting", actions: "record" },
            ],
            FAULT: { target: "#failed", actions: "record" },
          },
        },

        proving: {
          entry: ({ context }) => context.demandProof(),
          initial: "touch",
          states: {
            touch: {
              on: {
                PROOF: [{ guard: ({ event }) => event.proof === "drawn", target: "#granted" }, "#confirming"],
              },
            },
            answer: {
              on: {
                PROOF: [
                  { guard: ({ event }) => event.proof !== "doubted", target: "#granted" },
                  "#confirming",
                ],
              },
            },
          },
        },

        confirming: { id: "confirming", entry: assign({ problem: null }), on: { CONFIRM: "#granted" } },
      },
    },

    granted: { id: "granted", type: "final" },
    dismissed: { type: "final" },
    exhausted: { id: "exhausted", type: "final" },
    failed: { id: "failed", type: "final" },
  },
});
