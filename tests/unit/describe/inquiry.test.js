import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { DESCRIPTION } from "../../../src/commands/preview/scenarios.ts";
import { look } from "../../../src/describe/requester/files.ts";
import { findLaunch } from "../../../src/describe/requester/find-launch.ts";
import { Inquiry } from "../../../src/describe/requester/inquiry.ts";
import { risksWithScripts } from "../../../src/describe/requester/script-risks.ts";
import { Grants } from "../../../src/describe/summary/grants.ts";
import { pkexec } from "./launches.js";

vi.mock("../../../src/describe/requester/files.ts");
vi.mock("../../../src/describe/requester/find-launch.ts");
vi.mock("../../../src/describe/requester/script-risks.ts");

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const found = (...command) => ({ launch: pkexec(command), message: "polkit's", mayShorten: true });
const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));

/** The summaries that the request is given. */
function inquire() {
  const told = [];
  const directory = { describe: (_, __, { describe }) => describe(DESCRIPTION), action: () => ({}) };
  const retention = { check: async () => undefined, of: () => undefined };
  const challenge = { actionId: "x", message: "polkit's", callerPid: process.pid, subjectPid: process.pid };
  const inquiry = new Inquiry(challenge, {
    directory,
    retention,
    grants: new Grants(),
    ownUid: process.getuid(),
    report() {},
  });
  void inquiry.follow({ amend: ({ summary }) => told.push(summary), describe() {} });
  return told;
}

test.each([
  ["a path whose every name is slow", () => found("/a".repeat(50))],
  ["a slow search", () => after(20_000, found("/bin/sh"))],
  ["a search that fails", () => after(10).then(() => Promise.reject(new Error("broken")))],
])("PAM waits for the checks, so they end within 3 s and say so, with %s", async (_, find) => {
  vi.mocked(findLaunch).mockImplementation(find);
  vi.mocked(look).mockImplementation(() => after(900, { uid: 0 }));
  const told = inquire();
  for (const ms of [3000, 60_000]) {
    await vi.advanceTimersByTimeAsync(ms);
    expect(told.at(-1)).toMatchObject({ checking: false, warnings: [{ code: "unchecked" }] });
  }
});

test("a quick check adds no warning later", async () => {
  vi.mocked(findLaunch).mockReturnValue(found("/usr/bin/id"));
  vi.mocked(look).mockResolvedValue({ uid: 0 });
  const told = inquire();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(told.map(({ checking, warnings }) => [checking, warnings])).toEqual([
    [true, []],
    [false, []],
  ]);
});

test.each([
  ["fails", () => Promise.reject(new Error("broken"))],
  ["never answers", () => new Promise(() => {})],
])("a script is unchecked if its reader %s, and the earlier warnings stay", async (_, read) => {
  vi.mocked(findLaunch).mockReturnValue(found("/usr/bin/env", "LD_PRELOAD=x", "sh", "-c", "id"));
  vi.mocked(look).mockResolvedValue({ uid: 0 });
  vi.mocked(risksWithScripts).mockImplementation(read);
  const told = inquire();
  expect(told).toMatchObject([{ checking: true, warnings: [{ code: "loads_code" }] }]);
  await vi.advanceTimersByTimeAsync(3000);
  expect(told.at(-1)).toMatchObject({
    checking: false,
    warnings: [{ code: "loads_code" }, { code: "unchecked" }],
  });
});
