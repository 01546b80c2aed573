// The life of one request, from its place in the queue to its outcome. docs/architecture.md draws this chart.
// There are two ways to `granted`: a VERDICT of the consent rule, and the user's CONFIRM after that rule said to ask.
import { and, assign, enqueueActions, not, raise, sendTo, setup, stateIn } from "xstate";
import type { Verdict } from "./consent.ts";
import { conversation, type Answer, type PamEvent } from "./conversation.ts";
import type { HeldPassword } from "./held.ts";
import * as progress from "./progress.ts";
import type { Description, Pam, Plan, Policy } from "./types.ts";

export type RequestEvent =
  | PamEvent
  | Answer
  | { type: "DESCRIBE"; description: Description }
  | { type: "START"; plan: Plan }
  | { type: "PAUSE" }
  | { type: "SELECT_IDENTITY"; uid: number }
  | { type: "VERDICT"; verdict: Exclude<Verdict, "needs screen report"> }
  | { type: "CONFIRM" }
  | { type: "RESTART_READER" }
  | { type: "DISMISS"; reason: string; callerLeft?: boolean }
  | { type: "DENY"; cause: string };

interface MachineInput {
  policy: Policy;
  /** It is null for a card that only reports a failure. Such a request has no conversation, and so no success. */
  pam: Pam | null;
  held: HeldPassword;
}
type Context = progress.Tracked & MachineInput;

/** If a frontend has not reported on the screen by then, the user is asked. A slow screen takes some 5 s. */
const PROOF_TIMEOUT_MS = 15_000;
const DENIED_BEHIND_LOCK = "the desktop is locked, and PAM's success may not have come from the password";

export const requestMachine = setup({
  types: { context: {} as Context, events: {} as RequestEvent, input: {} as MachineInput },
  actors: { conversation },
  guards: {
    fromSecond: ({ event }) => "second" in event && event.second,
    // A failure that came without any answer is not retried, since that would go round for ever.
    failedWithoutAnswer: ({ event }) => event.type === "FAILURE" && event.input === "none",
    lastAttempt: ({ context, event }) =>
      (event.type === "FAILURE" || event.type === "WRONG_PASSWORD") &&
      progress.isLastAttempt(context, event, context.policy.maxAttempts),
    // The first conversation has failed for a wrong password that the user was told of when the device gave its cue.
    alreadyCounted: ({ context, event }) =>
      event.type === "FAILURE" && !event.second && context.knownWrongPassword && event.asked.length === 1,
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
      event.type === "START" && pam && identity ? { plan: event.plan, lockout: pam.lockout(identity) } : {},
    ),
    record: assign(({ context, event }) => {
      if (event.type === "PROMPT") return progress.prompted(context, event);
      if (event.type === "NOTICE") return progress.noticed(context, event);
      if (event.type === "FAILURE" || event.type === "WRONG_PASSWORD")
        return progress.failed(context, event, context.policy.maxAttempts);
      return event.type === "FAULT" ? progress.withProblem(context, event.code, event.cause) : {};
    }),
    recordAnswer: assign(({ context }) => progress.answered(context)),
    recordSuccess: assign(({ event }) => (event.type === "SUCCESS" ? { success: event.success } : {})),
    recordCrash: assign(({ context, event }) =>
      progress.withProblem(context, "helper_failed", "error" in event ? String(event.error) : ""),
    ),
    hold: ({ context, event }) => event.type === "ANSWER" && context.held.hold(event.answer),
    discardAnswer: ({ event }) => event.type === "ANSWER" && event.answer.fill(0),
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
          actions: assign(({ context, event }) => progress.withProblem(context, "general", event.cause)),
        },
      },
      states: {
        // The request waits for its turn and to be seen. pam-control.ts says when it starts.
        waiting: {
          id: "waiting",
          on: {
            START: [
              {
                guard: ({ event: { plan } }) =>
                  plan.startedBehindLock || plan.hasBrokenOffBefore || plan.breakOffsToLock <= 1,
                target: "askingAhead",
                actions: ["takePlan", "restartTimeout"],
              },
              { target: "conversing", actions: ["takePlan", "restartTimeout"] },
            ],
          },
        },

        // A prompt is shown, but PAM starts only on the answer. That is so behind a lock, and where pam_faillock
        // would count a conversation that the user walks away from.
        askingAhead: {
          entry: assign(({ context }) => progress.askedAhead(context)),
          exit: [assign({ prompt: null }), "recordAnswer", "restartTimeout"],
          on: {
            ANSWER: [
              {
                guard: ({ context, event }) => context.method === "PASSWORD" && event.answer.length > 0,
                target: "#holding",
                actions: "hold",
              },
              { target: "conversing", actions: "discardAnswer" },
            ],
          },
        },

        conversing: {
          type: "parallel",
          entry: assign({ method: "NONE", conversationStart: ({ context }) => context.lastId }),
          exit: ["wipe", assign({ knownWrongPassword: false })],
          invoke: {
            id: "first",
            src: "conversation",
            input: ({ context: { pam, identity, plan } }) => ({ pam, identity, plan }),
            onError: { target: "#failed", actions: "recordCrash" },
          },
          states: {
            // The conversation that runs the whole stack.
            first: {
              initial: "opening",
              on: {
                PROMPT: { guard: not("fromSecond"), target: ".prompting", actions: "record" },
                FAILURE: {
                  guard: "alreadyCounted",
                  target: ".failedBeforeSecond",
                  actions: assign({ problem: null, knownWrongPassword: false }),
                },
              },
              states: {
                opening: { on: { NOTICE: { target: "working", actions: "record" } } },
                working: {},
                // A password that the second conversation is checking gets its result before the stack starts again.
                failedBeforeSecond: { always: { guard: not(stateIn("#second")), target: "#waiting" } },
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

            // The password field, while the first conversation waits for a fingerprint, a security key or a face.
            passwordField: {
              initial: "unoffered",
              states: {
                unoffered: {
                  always: [
                    { guard: stateIn("#prompting"), target: "pamHasAsked" },
                    { guard: "passwordMayReplaceDevice", target: "offered" },
                  ],
                },
                offered: {
                  entry: assign(({ context }) => progress.offered(context)),
                  exit: assign({ offered: null }),
                  always: { guard: stateIn("#prompting"), target: "pamHasAsked" },
                  on: { ANSWER: { target: "holding", actions: ["hold", "recordAnswer", "restartTimeout"] } },
                },
                // The password goes to a prompt that reads `Password: ` with echo off, and to no other. Leaving `conversing` wipes it.
                holding: {
                  id: "holding",
                  always: [
                    {
                      guard: ({ context: { prompt } }) =>
                        prompt !== null && progress.isPasswordPrompt(prompt),
                      target: "pamHasAsked",
                      actions: raise(({ context }) => ({ type: "ANSWER", answer: context.held.take() })),
                    },
                    { guard: stateIn("#prompting"), target: "pamHasAsked", actions: "wipe" },
                    // A second conversation gets to pam_unix at once if that comes first in the stack, or comes after
                    // a fingerprint reader that the first has claimed. At a security key it would wait like the first.
                    {
                      guard: and([
                        "passwordMayReplaceDevice",
                        ({ context }) => context.knownWrongPassword || context.method === "FINGERPRINT",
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
                    input: ({ context: { pam, identity, plan, held } }) => ({ pam, identity, plan, held }),
                    onError: { target: "#failed", actions: "recordCrash" },
                  },
                  initial: "checking",
                  on: {
                    PROMPT: { guard: "fromSecond", target: ".asking", actions: "record" },
                    FAILURE: {
                      guard: and(["fromSecond", not("failedWithoutAnswer"), not("lastAttempt")]),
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
                pamHasAsked: {
                  on: {
                    WRONG_PASSWORD: [
                      { guard: "lastAttempt", target: "#exhausted", actions: "record" },
                      { target: "unoffered", actions: "record" },
                    ],
                  },
                },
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
            SUCCESS: { target: "judging", actions: "recordSuccess" },
            FAILURE: [
              { guard: "failedWithoutAnswer", target: "#failed", actions: "record" },
              { guard: "lastAttempt", target: "#exhausted", actions: "record" },
              { target: "waiting", actions: "record" },
            ],
            FAULT: { target: "#failed", actions: "record" },
          },
        },

        // The queue applies the consent rule to `success`, which may take a report from the frontends.
        judging: {
          exit: assign({ success: null }),
          after: { [PROOF_TIMEOUT_MS]: "confirming" },
          on: {
            VERDICT: [
              { guard: ({ event }) => event.verdict === "grant", target: "#granted" },
              { guard: ({ event }) => event.verdict === "ask", target: "confirming" },
              {
                target: "#failed",
                actions: assign(({ context }) =>
                  progress.withProblem(context, "general", DENIED_BEHIND_LOCK),
                ),
              },
            ],
          },
        },

        confirming: { entry: assign({ problem: null }), on: { CONFIRM: "#granted" } },
      },
    },

    granted: { id: "granted", type: "final" },
    dismissed: { type: "final" },
    exhausted: { id: "exhausted", type: "final" },
    failed: { id: "failed", type: "final" },
  },
});
