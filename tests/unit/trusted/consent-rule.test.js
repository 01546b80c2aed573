// The consent rule and the rule for when PAM runs, each against its table in SECURITY.md.
import { readFileSync } from "node:fs";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { CONSENT_RULES, decideConsent } from "../../../src/trusted/auth/consent.ts";
import { terminalIsSeen } from "../../../src/trusted/auth/screen.ts";
import { FINGER_CUE, KEY_CUE, PROMPT, Rig, UNASKED, WRONG } from "./rig.js";

const NOW = 100_000;
const NO_REPORTS = {
  proofs: [],
  complete: true,
  legacyShowsIt: false,
  disconnected: false,
  textSentAt: -Infinity,
};
const SILENT_SUCCESS = {
  at: NOW,
  startedBehindLock: false,
  provenByPassword: false,
  answeredAt: null,
  answersMayBeWrong: false,
  endedWithCue: false,
  provenByTouch: false,
  answeredByAgent: false,
  confirmSilentSuccess: true,
  lastDistractionAt: -Infinity,
  previousRequestEndedAt: -Infinity,
};
const TOUCH = { endedWithCue: true, provenByTouch: true };
const frames = (...frame_waits_ms) => ({ drawn: false, focused: true, frame_waits_ms });
const LIT = frames(16, 16, 16, 16, 16, 16);
const SLOW = frames(510, 510, 1010, 1010, 1010, 1010);
const from = (kind, proof, rest) => ({ ...NO_REPORTS, proofs: [{ from: kind, proof }], ...rest });
const SCREENS = {
  lit: from("window", LIT),
  slow: from("window", SLOW),
  disconnected: { ...NO_REPORTS, disconnected: true },
  unproven: NO_REPORTS,
};
const decide = (facts, reports) => decideConsent({ ...SILENT_SUCCESS, ...facts, reports }, NOW);

const TABLE = [
  ...readFileSync("SECURITY.md", "utf8")
    .split("### The rule")[1]
    .split("\n#")[0]
    .matchAll(/^\| (\d+) \| (.*) \| (.*) \|$/gm),
].map(([, , when, result]) => ({ when, result }));

/** What the table's last column promises, for each state of the screen. */
function promised(result) {
  const fixed = { Granted: "grant", Denied: "deny", "Put to you": "ask" }[result];
  return Object.keys(SCREENS).map((screen) => fixed ?? (result.includes(`*${screen}*`) ? "grant" : "ask"));
}

/** For each row: facts that only just meet it, and facts that only just miss it. */
const EXAMPLES = [
  [{ startedBehindLock: true, provenByPassword: true }, { provenByPassword: true }],
  [{ startedBehindLock: true, answeredAt: NOW, confirmSilentSuccess: false, ...TOUCH }, {}],
  [
    { answeredAt: NOW - 999, answersMayBeWrong: true },
    { answeredAt: NOW - 1000 },
    { answeredAt: NOW, endedWithCue: true },
  ],
  [
    { answeredAt: NOW - 9999, endedWithCue: true },
    { answeredAt: NOW - 10_000 },
    { answeredAt: NOW - 2000, answersMayBeWrong: true },
  ],
  [{ answeredAt: NOW - 10_000 }, { answeredAt: NOW - 10_000, answersMayBeWrong: true }],
  [{ answeredAt: NOW, endedWithCue: true, answersMayBeWrong: true }, TOUCH],
  [{ answeredByAgent: true, confirmSilentSuccess: false }, {}],
  [
    { lastDistractionAt: NOW - 1999, confirmSilentSuccess: false, ...TOUCH },
    { lastDistractionAt: NOW - 2000 },
  ],
  [TOUCH, { endedWithCue: true }, { provenByTouch: true }],
  [
    { confirmSilentSuccess: false, previousRequestEndedAt: NOW - 2000 },
    { confirmSilentSuccess: false, previousRequestEndedAt: NOW - 1999 },
  ],
  [{}],
];
const rowFor = (facts) =>
  CONSENT_RULES.findIndex((rule) => rule.applies({ ...SILENT_SUCCESS, ...facts }, NOW));

test("the table in SECURITY.md has the rule's rows, in its order", () => {
  expect(TABLE.map(({ when }) => when)).toEqual(CONSENT_RULES.map(({ when }) => when));
  expect(EXAMPLES).toHaveLength(TABLE.length);
});

test.each(EXAMPLES.map((_, index) => index + 1))("row %i of the table says what the code does", (row) => {
  const [meets, ...misses] = EXAMPLES[row - 1];
  expect(rowFor(meets)).toBe(row - 1);
  expect(misses.map(rowFor)).not.toContain(row - 1);
  expect(Object.values(SCREENS).map((reports) => decide(meets, reports))).toEqual(
    promised(TABLE[row - 1].result),
  );
});

test("a touch waits for the frontends' reports", () => {
  expect(decide(TOUCH, { ...NO_REPORTS, complete: false })).toBe("needs screen report");
});

test.each([
  ["one late frame", "grant", from("window", frames(16, 900, 16, 16, 16, 16))],
  ["two late frames", "ask", from("window", frames(300, 300, 16, 16, 16, 16))],
  ["a monitor that has just woken", "ask", from("window", frames(16, 16, 4000, 16, 16, 16))],
  ["the frames that Qt draws for a hidden window", "ask", from("window", frames(1, 1, 1))],
  ["a window that lost the keyboard", "ask", from("window", { ...LIT, focused: false })],
  ["slow frames, whatever the window makes of them", "ask", from("window", { ...SLOW, drawn: true })],
  ["an earlier release's word", "grant", from("window", { drawn: true }, { textSentAt: NOW - 10_000 })],
  [
    "an earlier release's word just after an answer",
    "ask",
    from("window", { drawn: true }, { textSentAt: NOW - 9999 }),
  ],
  ["fresh input at a terminal", "grant", from("terminal", { drawn: false, input_age_ms: 4999 })],
  ["old input at a terminal", "ask", from("terminal", { drawn: true, focused: true, input_age_ms: 5000 })],
  [
    "a terminal without the focus",
    "ask",
    from("terminal", { drawn: false, focused: false, input_age_ms: 0 }),
  ],
  ["an earlier release's terminal", "grant", from("terminal", { drawn: true }, { textSentAt: NOW })],
  ["a legacy frontend", "grant", { ...NO_REPORTS, legacyShowsIt: true, textSentAt: NOW }],
])("a touch that is backed by %s: %s", (_, verdict, reports) => {
  expect(decide(TOUCH, reports)).toBe(verdict);
});

test.each([
  [{ focused: true, relayed: false }, true],
  [{ focused: true, relayed: true }, undefined],
  [{ relayed: true, keystroke_age_ms: 59_999 }, true],
  [{ relayed: true, keystroke_age_ms: 60_000, seen: true }, undefined],
  [{ focused: false, relayed: false, keystroke_age_ms: 0 }, false],
  [{ seen: true }, true],
])("a terminal that reports %j is seen: %s", (report, seen) => {
  expect(terminalIsSeen(report)).toBe(seen);
});

describe("in the queue", () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  function seen(policy) {
    const rig = new Rig(policy);
    const window = rig.connect("window");
    const { registry } = rig.queue;
    const show = () => registry.report(window, { seen: true });
    const { replies } = rig.add();
    show();
    return Object.assign(rig, {
      show,
      says: (...events) => events.forEach((event) => rig.pam.emit(event)),
      types: (text) => rig.queue.answer(rig.queue.shown.handle, Buffer.from(text)),
      proves: (proof) => registry.prove(window, window.challenge, proof),
      result: () => replies[0] ?? rig.queue.shown.state,
    });
  }

  test.each([
    ["lit", LIT, "granted"],
    ["slow", SLOW, "WAITING_FOR_CONFIRMATION"],
    ["vouched for by the dialog of 3.0.0", { drawn: true }, "WAITING_FOR_CONFIRMATION"],
  ])("a touch after a wrong password, on a screen that is %s", (_, proof, result) => {
    const inNextConversation = seen();
    inNextConversation.says(KEY_CUE, PROMPT);
    inNextConversation.types("wrong");
    inNextConversation.says(WRONG, KEY_CUE, UNASKED);
    inNextConversation.proves(proof);

    const inTheSame = Object.assign(seen(), { couldPassWithoutRightPassword: true });
    inTheSame.says(PROMPT);
    inTheSame.types("wrong");
    inTheSame.says(KEY_CUE, { type: "SUCCESS", input: "guess" });
    inTheSame.proves(proof);
    expect([inNextConversation.result(), inTheSame.result()]).toEqual([result, result]);
  });

  test("a right password on a slow machine needs no Allow", () => {
    const rig = seen();
    rig.says(PROMPT);
    rig.types("secret");
    vi.advanceTimersByTime(2000);
    rig.says({ type: "SUCCESS", input: "guess" });
    rig.proves(SLOW);
    expect(rig.result()).toBe("granted");
  });

  test("a proof does not get younger when the clock is set back", () => {
    const rig = seen();
    rig.says(PROMPT);
    rig.types("secret");
    vi.advanceTimersByTime(2000);
    vi.setSystemTime(Date.now() - 7_200_000);
    rig.says({ type: "SUCCESS", input: "guess" });
    rig.proves({ ...LIT, focused: false });
    expect(rig.result()).toBe("WAITING_FOR_CONFIRMATION");
  });

  test("a window that never replies to the challenge leaves the user an Allow", () => {
    const rig = seen();
    rig.says(KEY_CUE, UNASKED);
    for (let second = 0; second < 15; second++) {
      rig.show();
      vi.advanceTimersByTime(1000);
    }
    expect(rig.result()).toBe("WAITING_FOR_CONFIRMATION");
  });

  test("a legacy frontend that connects after a touch does not vouch for it", () => {
    const rig = new Rig();
    const terminal = rig.connectTerminal();
    rig.add();
    rig.queue.registry.report(terminal, { focused: true, relayed: false });
    for (const event of [KEY_CUE, UNASKED]) rig.pam.emit(event);
    rig.connect("legacy");
    rig.queue.registry.prove(terminal, terminal.challenge, { drawn: false, input_age_ms: 9000 });
    expect(rig.queue.shown?.state).toBe("WAITING_FOR_CONFIRMATION");
  });

  test("PAM waits while the kept dialog is held back for a client that has not said hello", () => {
    const rig = new Rig();
    const { registry } = rig.queue;
    const dialog = rig.connect("window", true);
    const newcomer = registry.join();
    rig.add();
    expect([dialog.suppressed, rig.conversations]).toEqual([true, []]);
    registry.leave(newcomer);
    expect([dialog.suppressed, rig.conversations]).toEqual([false, []]);
    registry.report(dialog, { seen: true });
    expect(rig.open).toHaveLength(1);
  });

  test.each([
    ["an unlock", (rig) => [true, false].forEach((locked) => rig.queue.setLocked(locked))],
    ["a dismissed request", (rig) => [rig.queue.dismissAll("gone"), rig.add()]],
    ["a granted request", (rig) => [rig.pam.emit(UNASKED), rig.add()]],
  ])("with confirm_silent_success = false, a success just after %s still asks", (_, happen) => {
    const resultAfter = (ms) => {
      const rig = new Rig({ confirmSilentSuccess: false });
      rig.connect();
      rig.add();
      happen(rig);
      const { caller } = rig.pam;
      vi.advanceTimersByTime(ms);
      rig.pam.emit(UNASKED);
      return caller.replies[0] ?? rig.queue.shown.state;
    };
    expect([resultAfter(1900), resultAfter(2000)]).toEqual(["WAITING_FOR_CONFIRMATION", "granted"]);
  });

  test("a card that only reports a failure ends in a denial once it is seen, with no PAM", () => {
    const rig = seen();
    const { identities, action } = rig.queue.shown;
    const replies = [];
    const facts = { ...rig.queue.shown };
    rig.queue.dismissAll("gone");
    const failure = { facts, failure: "not revoked", settle: (...reply) => replies.push(reply) };
    rig.queue.add(failure).describe({ identities, action });
    expect(replies).toEqual([]);
    rig.show();
    expect([replies, rig.conversations.length]).toEqual([[["denied", "not revoked"]], 1]);
  });

  describe("a typo before a fingerprint reader", () => {
    function mistyped(policy) {
      const rig = Object.assign(seen(policy), { cueProvesWrongPassword: true });
      rig.lockout = { failuresLeft: 3, until: 0 };
      rig.says(PROMPT);
      rig.types("typo");
      rig.says(FINGER_CUE);
      return Object.assign(rig, { first: rig.pam });
    }

    test("is told at the cue, and the next password is checked at once", () => {
      const rig = mistyped();
      expect(rig.queue.shown).toMatchObject({
        problem: { code: "wrong_answer" },
        failedAttempts: 1,
        offer: { status: "open" },
      });
      rig.types("secret");
      expect(rig.open.map(({ answers }) => answers)).toEqual([["typo"], ["secret"]]);
      rig.says({ type: "SUCCESS", input: "guess" });
      expect([rig.result(), rig.open]).toEqual(["granted", []]);
    });

    test("counts toward max_attempts, however each wrong password fails", () => {
      const rig = mistyped();
      rig.types("wrong");
      rig.says(FINGER_CUE);
      expect([rig.queue.shown.failedAttempts, rig.open]).toEqual([2, [rig.first]]);
      rig.types("wrong");
      rig.says(WRONG);
      expect([rig.result(), mistyped({ maxAttempts: 1 }).result()]).toEqual(["denied", "denied"]);
    });

    test("is not counted again when the reader gives up, and breaks off no check", () => {
      const idle = mistyped();
      idle.says(WRONG);
      expect(idle.queue.shown).toMatchObject({ failedAttempts: 1, problem: null, state: "INITIATED" });
      expect(idle.open).toHaveLength(1);

      const checking = mistyped();
      checking.types("secret");
      checking.first.emit(WRONG);
      checking.says({ type: "SUCCESS", input: "guess" });
      expect(checking.result()).toBe("granted");
    });

    test("is added to the tally that warns of a lockout", () => {
      expect(mistyped().queue.shown.lockout.failuresLeft).toBe(2);
    });

    test("an empty Enter is no typo", () => {
      const rig = Object.assign(seen(), { cueProvesWrongPassword: true });
      rig.says(PROMPT);
      rig.types("");
      rig.says(FINGER_CUE);
      expect(rig.queue.shown).toMatchObject({ problem: null, failedAttempts: 0 });
    });
  });
});
