import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { outgoingSchemas } from "../../src/ipc/protocol.ts";
import { updates } from "../../src/ipc/updates.ts";
import { DESCRIPTION } from "../../src/preview/scenarios.ts";
import { holds } from "./fuzz-settings.js";
import { PROMPT, Rig, WRONG } from "./rig.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pick = (list, n) => list[n % list.length];
const SAID = [
  PROMPT,
  PROMPT,
  { type: "PROMPT", text: "Insert your key", echo: true },
  { type: "NOTICE", level: "info", text: "Touch your key" },
  { type: "NOTICE", level: "error", text: "No" },
  { type: "SUCCESS", silent: false },
  { type: "SUCCESS", silent: true },
  WRONG,
  { ...WRONG, input: "none" },
  { ...WRONG, input: "keypress" },
  { type: "FAULT", code: "helper_failed", cause: "crashed" },
];

function refusable(act) {
  try {
    act();
    return true;
  } catch (error) {
    expect(error.message).toMatch(/no open request|not shown|no prompt|no confirmation|identities offered/);
    return false;
  }
}

function say(conversation, event) {
  if (!conversation) return;
  if (event.type === "SUCCESS" && conversation.closes === 0) {
    Object.assign(conversation.caller, { mayConfirm: true, mayBeGranted: !event.silent });
  }
  conversation.emit(event);
}

const STEPS = {
  arrive: (rig, n) => rig.add({ described: n % 4 > 0 }),
  describe: (rig, n) => pick(rig.callers, n).ticket.describe(DESCRIPTION),
  leave: (rig, n) => pick(rig.callers, n).ticket.dismiss("gone"),
  say: (rig, n) => say(rig.pam, pick(SAID, n)),
  sayLate: (rig, n) => say(pick(rig.conversations, n), pick(SAID, n >> 4)),
  frontends: (rig, n) => rig.queue.setFrontends(n % 3),
  lock: (rig, n) => rig.queue.setLocked((rig.locked = n % 3 === 0)),
  wait: (_, n) => vi.advanceTimersByTime(n % 200_000),
  dismiss: ({ queue }, n) => (n % 5 ? queue.dismiss(queue.requests[0]?.handle) : queue.dismissAll("all")),
  select: ({ queue }, n) => refusable(() => queue.selectIdentity(queue.shown?.handle, pick([0, 1000, 7], n))),
  answer(rig) {
    const answer = `secret-${rig.answers.length}`;
    if (refusable(() => rig.queue.answer(rig.queue.shown?.handle, Buffer.from(answer))))
      rig.answers.push(answer);
  },
  confirm({ queue, pam }) {
    if (refusable(() => queue.confirm(queue.shown?.handle))) pam.caller.mayBeGranted = pam.caller.mayConfirm;
  },
};
const names = [...Object.keys(STEPS), "say", "say", "say", "answer", "answer"];
const steps = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat()), { maxLength: 60, size: "max" });

function play(script, observe = () => {}) {
  const rig = Object.assign(new Rig(), { answers: [] });
  rig.queue.subscribe(() => observe(rig.queue));
  rig.queue.setFrontends(1);
  rig.add();
  for (const [name, n] of script) {
    STEPS[name](rig, n);
    expect(rig.open.length).toBeLessThanOrEqual(rig.locked ? 0 : 1);
    expect(JSON.stringify(rig.queue.requests)).not.toContain("secret-");
  }
  vi.runAllTimers();
  return rig;
}

test("any order of events gives one reply and leaves no helper or timer", () => {
  holds(steps, (script) => {
    const { callers, conversations, queue } = play(script);
    expect(callers.map(({ replies }) => replies.length)).toEqual(callers.map(() => 1));
    expect(conversations.map(({ closes }) => closes)).toEqual(conversations.map(() => 1));
    expect([queue.size, queue.shown, vi.getTimerCount()]).toEqual([0, null, 0]);
  });
});

test("nothing is granted that PAM did not grant, and each answer is used once", () => {
  let grants = 0;
  holds(steps, (script) => {
    const { callers, conversations, answers } = play(script);
    const granted = callers.filter(({ replies }) => replies[0] === "granted");
    grants += granted.length;
    expect(granted.filter(({ mayBeGranted }) => !mayBeGranted)).toEqual([]);
    expect(conversations.flatMap((conversation) => conversation.answers)).toEqual(answers);
  });
  expect(grants).toBeGreaterThan(0);
});

test("frontends get valid messages, and one result for each request shown", () => {
  const { toFrontend } = outgoingSchemas();
  holds(steps, (script) => {
    let screen;
    let brackets = "";
    play(script, ({ shown }) => {
      if (!shown) return;
      const next = { request: shown, waiting: 0 };
      for (const message of updates(screen, next)) {
        expect(toFrontend.safeParse(message).success).toBe(true);
        brackets += { show_auth_dialog: "(", authorization_result: ")" }[message.type] ?? ".";
      }
      screen = shown.outcome ? undefined : next;
    });
    expect(brackets).toMatch(/^(\(\.*\))+$/);
  });
});
