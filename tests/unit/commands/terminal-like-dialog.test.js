// The same user at the dialog and at `prompt`. Both follow src/base/typing/policy.ts, so both must send the same.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { TerminalFrontend } from "../../../src/commands/terminal/terminal.ts";
import { CODE, Desk, PASSWORD } from "../quickshell/desk.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function dialog() {
  const desk = new Desk().request().wait(2000);
  desk.warn = () => desk.tell({ warnings: desk.facts.warnings + 1 });
  return desk;
}

/** The terminal frontend, with the methods of the dialog's simulated desk. */
function terminal() {
  const answers = [];
  const send = ({ type, response }) => {
    if (type === "submit_authentication") answers.push(response);
    if (type === "restart_reader") answers.push("restartReader");
  };
  const frontend = new TerminalFrontend(send, undefined, () => {});
  const receive = (type, fields) => {
    frontend.receive({ type, ...fields });
    return user;
  };
  const warnings = [];
  let promptId = 0;
  const user = {
    answers,
    wait(ms) {
      vi.advanceTimersByTime(ms);
      return user;
    },
    ask: ({ text, offered, emptyFails, typeAhead, reader } = PASSWORD) =>
      receive(offered ? "password_offer" : "password_request", {
        status: "open",
        request: text,
        prompt_id: ++promptId,
        empty_fails: emptyFails,
        type_ahead: typeAhead,
        reader,
      }),
    lock: () => receive("desktop_locked", { locked: true }),
    unlock: () => receive("desktop_locked", { locked: false }),
    check: () => receive("authentication_state_changed", { state: "AUTHENTICATING" }),
    warn() {
      warnings.push({ code: "shell", text: "Mind" });
      return receive("request_updated", { summary: { warnings: [...warnings] } });
    },
    type(text, gap = 90) {
      for (const key of text) {
        if (key === "\n") frontend.enter();
        else frontend.text(key);
        user.wait(gap);
      }
      return user;
    },
  };
  const requester = { name: "pkexec", pid: 1, command: ["id"] };
  const texts = { message: "Run id", original_message: "Run id", action_id: "exec" };
  return receive("show_auth_dialog", { cookie: "only", requester, identities: [], ...texts }).wait(2000);
}

const GERMAN = { ...PASSWORD, text: "Passwort: " };
const asked = (user, prompt) => user.ask(prompt).wait(1000);

test.each([
  ["an empty Enter that can only fail", [], (user) => asked(user).type("\n")],
  ["an empty Enter that may succeed", [""], (user) => asked(user, CODE).type("\n")],
  [
    "an empty Enter beside a reader",
    [],
    (user) => asked(user, { ...PASSWORD, offered: true, emptyFails: false }).type("\n"),
  ],
  [
    "an empty Enter after a reader has given up",
    ["restartReader"],
    (user) => asked(user, { ...PASSWORD, reader: "free" }).type("\n"),
  ],
  [
    "a doubled Enter that meets the prompt for a code",
    ["secret"],
    (user) => asked(user).type("secret\n").check().ask(CODE).wait(100).type("\n"),
  ],
  [
    "the lock screen's Enter, pressed twice",
    [],
    (user) => asked(user, CODE).lock().wait(7000).unlock().wait(400).type("\n"),
  ],
  [
    "an empty Enter a moment after an unlock",
    [""],
    (user) => asked(user, CODE).lock().wait(7000).unlock().wait(1500).type("\n"),
  ],
  ["a password typed ahead", ["secret"], (user) => user.type("secret\n").ask()],
  ["a password typed ahead of a prompt for a code", [], (user) => user.type("secret\n").ask(CODE)],
  ["a password typed ahead of a warning", [], (user) => user.type("secret\n").warn().wait(2000).ask()],
  [
    "a password typed after reading a warning",
    ["secret"],
    (user) => user.warn().wait(2000).type("secret\n").ask(),
  ],
  [
    "Enters that keep coming after a warning",
    [],
    (user) => asked(user).type("secret").warn().type("\n".repeat(10), 300),
  ],
  [
    "a password typed ahead of the last attempt, in German, and a new Enter",
    ["no", "secret"],
    (user) => {
      asked(user, GERMAN).type("no\n").check().type("secret\n");
      return asked(user, { ...GERMAN, typeAhead: false }).type("\n");
    },
  ],
])("%s sends %j in both", (_, answers, play) => {
  const sentBy = (frontend) => play(frontend()).wait(3000).answers;
  expect({ dialog: sentBy(dialog), terminal: sentBy(terminal) }).toEqual({
    dialog: answers,
    terminal: answers,
  });
});
