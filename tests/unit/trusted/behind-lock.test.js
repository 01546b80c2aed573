import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { FINGER_CUE, KEY_CUE, PROMPT, Rig, UNASKED, WRONG } from "./rig.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const ANSWERED = { type: "SUCCESS", input: "guess" };
const LOCKS = {
  "logind's hint": ({ queue }, locked) => queue.setLocked(locked),
  "a hidden dialog": ({ queue, shell }, locked) => queue.registry.report(shell, { seen: !locked }),
};

describe.each(Object.keys(LOCKS))("behind a lock told by %s", (told) => {
  function locked({ policy, key = true } = {}) {
    const rig = new Rig(policy);
    const { queue } = rig;
    const [shell, terminal] = [rig.connect("window"), rig.connectTerminal()];
    const { replies } = rig.add();
    Object.assign(rig, {
      shell,
      terminal,
      lock: (on) => LOCKS[told](rig, on),
      key: () => queue.registry.keyPressed(terminal),
      says: (...events) => events.forEach((event) => rig.pam.emit(event)),
      types: (text, from = terminal) => queue.answer(queue.shown.handle, Buffer.from(text), undefined, from),
      result: () => replies[0] ?? queue.shown.state,
    });
    queue.registry.report(shell, { seen: true });
    queue.registry.report(terminal, { seen: true });
    rig.key();
    rig.lock(true);
    rig.conversations.length = 0;
    if (key) rig.key();
    return rig;
  }

  test("a key from before the lock, or before the last one, counts for nothing", () => {
    const rig = locked({ key: false });
    expect(rig.result()).toBe("INITIATED");
    rig.key();
    expect(rig.result()).toBe("WAITING_FOR_PASSWORD");
    rig.lock(false);
    rig.lock(true);
    expect([rig.result(), rig.open]).toEqual(["INITIATED", []]);
  });

  test("PAM starts on that terminal's password, and on no other answer", () => {
    const rig = locked();
    expect(() => rig.types("")).toThrow(/no prompt is open/);
    for (const other of [rig.shell, rig.connect("legacy"), rig.connectTerminal()])
      expect(() => rig.types("unlock password", other)).toThrow(/no prompt is open/);
    expect(rig.conversations).toEqual([]);
    rig.types("wrong");
    rig.says(PROMPT, WRONG);
    expect([rig.result(), rig.open]).toEqual(["WAITING_FOR_PASSWORD", []]);
    rig.types("secret");
    rig.says(PROMPT, ANSWERED);
    expect([rig.result(), rig.pam.answers]).toEqual(["granted", ["secret"]]);
  });

  test.each([
    ["no question", (rig) => rig.says(UNASKED)],
    ["a touch", (rig) => rig.says(FINGER_CUE, UNASKED)],
    ["a touch after the password", (rig) => rig.says(PROMPT, KEY_CUE, ANSWERED)],
    ["a PIN", (rig) => [rig.says({ ...PROMPT, text: "PIN: " }), rig.types("1"), rig.says(ANSWERED)]],
    [
      "what may have been a wrong password",
      (rig) => [(rig.couldPassWithoutRightPassword = true), rig.says(PROMPT, ANSWERED)],
    ],
  ])("a success after %s is denied, even with confirmation turned off", (_, succeed) => {
    const rig = locked({ policy: { confirmSilentSuccess: false } });
    rig.types("secret");
    succeed(rig);
    expect(rig.result()).toBe("denied");
  });

  test.each([
    ["leaves", ({ queue, terminal }) => queue.registry.leave(terminal)],
    ["loses its focus", ({ queue, terminal }) => queue.registry.report(terminal, { seen: false })],
    ["freezes", () => vi.advanceTimersByTime(3000)],
  ])("PAM stops when the terminal %s", (_, act) => {
    const rig = locked();
    rig.types("secret");
    act(rig);
    expect([rig.result(), rig.open]).toEqual(["INITIATED", []]);
  });

  test("the unlock breaks off no check, and a touch right after it needs confirming", () => {
    const checking = locked();
    checking.types("secret");
    checking.lock(false);
    checking.says(PROMPT, ANSWERED);
    expect(checking.result()).toBe("granted");

    const rig = locked();
    vi.advanceTimersByTime(2400);
    rig.lock(false);
    rig.says(FINGER_CUE, UNASKED);
    expect(rig.result()).toBe("WAITING_FOR_CONFIRMATION");
  });
});

test("a terminal does not vouch for a touch that the dialog beside it doubts", () => {
  const rig = new Rig();
  const [shell, terminal] = [rig.connect("window"), rig.connectTerminal()];
  const { registry } = rig.queue;
  rig.add();
  for (const frontend of [shell, terminal]) registry.report(frontend, { seen: true });
  for (const event of [FINGER_CUE, UNASKED]) rig.pam.emit(event);
  registry.prove(terminal, terminal.challenge, { drawn: true });
  registry.prove(shell, shell.challenge, { drawn: false });
  expect(rig.queue.shown?.state).toBe("WAITING_FOR_CONFIRMATION");
});

test("a terminal that has not announced it can't ask behind a lock", () => {
  const rig = new Rig();
  expect(() => rig.queue.registry.keyPressed(rig.connect("terminal"))).toThrow(
    /while_locked was not announced/,
  );
});

test("a shell that was told of no request behind the lock is not taken for frozen after it", () => {
  const rig = new Rig();
  const [shell, terminal] = [rig.connect("window"), rig.connectTerminal()];
  rig.queue.setLocked(true);
  rig.add();
  rig.queue.registry.keyPressed(terminal);
  vi.advanceTimersByTime(3000);
  rig.queue.setLocked(false);
  expect(rig.queue.registry.able).toContain(shell);
});
