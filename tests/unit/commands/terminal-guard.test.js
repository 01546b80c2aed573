import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { TerminalFrontend } from "../../../src/commands/terminal/terminal.ts";

let terminal, sent, write;
beforeEach(() => {
  vi.useFakeTimers();
  write = vi.fn();
  sent = [];
  const send = (message) => /^(hello|presence)/.test(message.type) || sent.push(message);
  terminal = new TerminalFrontend(send, undefined, write);
});
afterEach(() => vi.useRealTimers());

function show(cookie) {
  const requester = { name: "pkexec", pid: 1, command: ["id"] };
  const texts = { message: "Run id", original_message: "Run id", action_id: "exec" };
  terminal.receive({ type: "show_auth_dialog", cookie, requester, identities: [], ...texts });
  terminal.receive({ type: "password_request", cookie, request: "Code: ", echo: true, prompt_id: 1 });
}

function typeSlowly(text) {
  for (const key of text) {
    terminal.text(key);
    vi.advanceTimersByTime(500);
  }
  terminal.enter();
}

test.each([
  ["takes another's place", () => terminal.receive({ type: "authorization_result", authorized: false })],
  ["arrives while the user types", () => terminal.text("x")],
])("keys for a request that %s count only after a pause", (_, before) => {
  before();
  show("next");
  typeSlowly("§§§§");
  expect(sent).toEqual([]);
  expect(write.mock.calls.join("")).toMatch(/^[^§]*This is a new request/);

  vi.advanceTimersByTime(1000);
  typeSlowly("1234");
  expect(sent).toMatchObject([{ cookie: "next", response: "1234" }]);
});

test("a request that comes alone takes keys at once", () => {
  show("only");
  typeSlowly("1234");
  expect(sent).toMatchObject([{ cookie: "only", response: "1234" }]);
});

test("a request that ends mid-answer holds the terminal until the typing pauses", async () => {
  show("only");
  terminal.text("x");
  terminal.receive({ type: "authorization_result", authorized: false });
  const paused = vi.fn();
  terminal.typingPaused().then(paused);
  for (const key of "the rest") {
    await vi.advanceTimersByTimeAsync(1000);
    terminal.text(key);
  }
  terminal.enter();
  expect([paused.mock.calls, sent]).toEqual([[], []]);
  await vi.advanceTimersByTimeAsync(1500);
  expect(paused).toHaveBeenCalledOnce();
});

test("what is typed outlasts a pause of PAM's, and no part of it goes to another prompt", () => {
  const prompt = (request, prompt_id) => terminal.receive({ type: "password_request", request, prompt_id });
  show("only");
  prompt("Password: ", 2);
  terminal.text("hun");
  terminal.receive({ type: "authentication_state_changed", state: "INITIATED" });
  prompt("Password: ", 3);
  typeSlowly("ter2");
  prompt("Password: ", 4);
  terminal.text("hun");
  prompt("Please enter the PIN: ", 5);
  typeSlowly("ter2");
  expect(sent).toMatchObject([{ prompt_id: 3, response: "hunter2" }]);
});

test("a late warning is printed once, and holds back an Enter without losing what is typed", () => {
  show("only");
  terminal.text("1234");
  const summary = { warnings: [{ code: "shell", text: "Mind\x1b" }] };
  for (let count = 0; count < 2; count++) terminal.receive({ type: "request_updated", summary });
  terminal.enter();
  expect([sent, write.mock.calls.join("").split("Warning: Mind\\u{1b}").length]).toEqual([[], 2]);
  vi.advanceTimersByTime(1000);
  terminal.enter();
  expect(sent).toMatchObject([{ response: "1234" }]);
});

test("a lockout warning that comes in mid-password holds back its Enter", () => {
  show("only");
  terminal.text("1234");
  terminal.receive({ type: "pam_message", text: "One more", advice: "failure_will_lock" });
  terminal.enter();
  expect(sent).toEqual([]);
  vi.advanceTimersByTime(1000);
  terminal.enter();
  expect(sent).toMatchObject([{ response: "1234" }]);
});

/** For how long `prompt` would go on reading the terminal, if it had to exit now. */
async function timeUntilExit() {
  const start = performance.now();
  const paused = terminal.typingPaused().then(() => performance.now() - start);
  await vi.advanceTimersByTimeAsync(60_000);
  return paused;
}

const endWith = (fields) => () => terminal.receive({ type: "authorization_result", ...fields });

test.each([
  ["times out", 4000, endWith({ reason: "timed_out" })],
  ["loses its caller", 4000, endWith({ reason: "caller_left" })],
  ["loses the agent", 4000, () => {}],
  ["is granted", 0, endWith({ authorized: true })],
])("when a request that has been read %s, keystrokes are dropped for %i ms", async (_, ms, end) => {
  show("only");
  vi.advanceTimersByTime(3000);
  end();
  expect(await timeUntilExit()).toBe(ms);
});

test("someone who hesitates in mid-password as the request ends is waited for", async () => {
  show("only");
  terminal.text("x");
  vi.advanceTimersByTime(3000);
  terminal.receive({ type: "authorization_result", authorized: true });
  expect(await timeUntilExit()).toBe(1500);
});

test.each([-7_200_000, 7_200_000])("setting the clock by %i ms changes no wait", async (ms) => {
  show("only");
  terminal.text("x");
  terminal.receive({ type: "authorization_result", authorized: false });
  vi.setSystemTime(Date.now() + ms);
  expect(await timeUntilExit()).toBe(1500);
});
