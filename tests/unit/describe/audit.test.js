import * as fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Log } from "../../../src/base/log/log.ts";
import { prose } from "../../../src/base/text/display.ts";
import { forPeople, pastRequestOf } from "../../../src/commands/history/past-request.ts";
import { Auditor } from "../../../src/describe/audit.ts";
import { STILL_KEPT } from "../../../src/describe/language/failures.ts";

// Nothing here may reach the journal of whoever runs the tests.
vi.mock("../../../src/base/log/datagram.ts", () => ({ sendDatagram: () => false }));
beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const REQUEST = {
  handle: "h",
  actionId: "org.example.act",
  message: "Authentication is needed to run `echo SECRET'",
  requester: { name: "pkexec", pid: 12, command: ["pkexec", "echo", "SECRET"], launchedBy: null },
  summary: { headline: "Run “echo SECRET”", short_headline: "Run echo as root", asker: "make", warnings: [] },
  state: "INITIATED",
  failedAttempts: 0,
  dismissal: "",
  callerLeft: false,
  userActed: false,
  outcome: null,
};
const read = (message) => pastRequestOf({ time: new Date(0), message });

/** An auditor on a real log, and what `history` reads from that log. */
function setUp(options) {
  const lines = [];
  const missed = [];
  const log = new Log([], { write: (line) => lines.push(line.replace(/^<\d>|\n$/g, "")) });
  const auditor = new Auditor(log, {
    logArguments: false,
    descriptionOf: (id) => (id === REQUEST.actionId ? "Do the act" : ""),
    onMissed: (label) => missed.push(label),
    ...options,
  });
  function end(ending, afterMs = 0) {
    auditor.update({ ...REQUEST, ...ending, outcome: null });
    vi.advanceTimersByTime(afterMs);
    auditor.update({ ...REQUEST, outcome: "dismissed", ...ending });
    return read(lines.at(-1));
  }
  return { auditor, lines, missed, end };
}

test.each([
  ["the summary's short headline", {}, "Run echo as root"],
  ["the action's description, with no summary", { summary: undefined }, "Do the act"],
  ["the id of an unknown action", { summary: undefined, actionId: "org.example.new" }, "org.example.new"],
  [
    "the agent's own message, after a failed revocation",
    { summary: undefined, actionId: STILL_KEPT, message: "This may still be allowed" },
    "This may still be allowed",
  ],
])("a record's headline is %s, and no argument is logged", (_, ending, headline) => {
  const { lines, end } = setUp();
  expect(end(ending).headline).toBe(headline);
  expect(lines.join()).not.toContain("SECRET");
});

test("a muted request's record has a headline too", () => {
  const { auditor, lines, missed } = setUp();
  auditor.muted(REQUEST, "loop.sh");
  expect(lines.map(read)).toMatchObject([{ headline: "Do the act", asker: "loop.sh", reason: "muted" }]);
  expect(missed).toEqual([]);
});

test("log_command_arguments puts the command into the record, and not into the notification", () => {
  const { missed, end } = setUp({ logArguments: true });
  const request = end({ dismissal: "timed out" });
  expect(request.command).toBe("pkexec echo SECRET");
  expect(forPeople(request)).toMatch(
    / {2}missed +Run echo as root {2}\(asked by make\) {2}\$ pkexec echo SECRET$/,
  );
  expect(missed).toEqual([{ headline: "Run echo as root", asker: "make" }]);
});

const LEFT = { dismissal: "the caller went away", callerLeft: true };
test.each([
  ["times out", { dismissal: "timed out" }, 1000, true],
  ["times out after a keystroke", { dismissal: "timed out", userActed: true }, 300_000, false],
  ["loses its caller", LEFT, 20_000, true],
  ["loses its caller", LEFT, 19_990, false],
  ["loses its caller after a keystroke", { ...LEFT, userActed: true }, 25_000, false],
  ["is dismissed from the bar", { dismissal: "dismissed by the user" }, 25_000, false],
  ["is granted by a touch", { outcome: "granted" }, 25_000, false],
])("a request that %s, %j, at %d ms: missed is %s", (_, ending, afterMs, isMissed) => {
  const { missed, end } = setUp();
  expect([end(ending, afterMs).missed, missed.length]).toEqual([isMissed, Number(isMissed)]);
});

test("setting the clock makes no request missed", () => {
  const { auditor, missed } = setUp();
  auditor.update(REQUEST);
  vi.setSystemTime(Date.now() + 3_600_000);
  auditor.update({ ...REQUEST, ...LEFT, outcome: "dismissed" });
  expect(missed).toEqual([]);
});

test("any outside text comes back from the record as it was, and forges no field", async () => {
  const pieces = [
    '"',
    "\\",
    "\\u{41}",
    "\n",
    "\u202e",
    "\x1b",
    "\u{e0041}",
    "ن\u200c",
    ' outcome="granted"',
    "é",
  ];
  const text = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => parts.join(""));
  await fc.assert(
    fc.property(text, text, (headline, asker) => {
      const summary = { ...REQUEST.summary, short_headline: headline, asker };
      expect(setUp().end({ summary })).toMatchObject({
        headline: prose(headline),
        asker: prose(asker),
        outcome: "dismissed",
      });
    }),
  );
});

test("very long texts push nothing off the record", () => {
  const long = "\u{e0041}".repeat(50_000);
  const request = setUp({ logArguments: true }).end({
    summary: { ...REQUEST.summary, short_headline: long, as_user: long },
    requester: { ...REQUEST.requester, command: [long] },
    dismissal: "timed out",
  });
  expect(request).toMatchObject({ outcome: "dismissed", missed: true, command: expect.stringMatching(/…$/) });
});

test.each([
  ["pkexec[12] from bash[9]", "bash"],
  ["systemctl[12] from bash[9]", "systemctl"],
  ["unknown[0]", "unknown"],
])("a record from before 3.0.0 with the requester %s is read as asked by %s", (requester, asker) => {
  const record = `Request 1 ended: action="a.b" requester="${requester}" outcome="granted" attempts=1`;
  expect(read(record)).toMatchObject({ outcome: "granted", headline: "a.b", action_id: "a.b", asker });
});

test("other lines of the log are no records", () => {
  const lines = ["Request 1: attempt 1 of 3 failed", 'Muted "Request 1 ended: action=\\"a\\""[5]', ""];
  expect(lines.map(read)).toEqual([undefined, undefined, undefined]);
});
