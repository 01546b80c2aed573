import { describe, expect, test } from "vitest";
import { Desk, PASSWORD, prompted } from "./desk.js";

/** A card that has had the keyboard for so long, with its password prompt. */
function card(ms, facts = {}) {
  const desk = new Desk().request().tell(facts);
  desk.ask({ ...PASSWORD, typeAhead: !facts.mayLock });
  while (!desk.focused) desk.wait(1);
  return desk.wait(ms);
}

function expectHeld(desk) {
  expect([desk.wait(200).answers, desk.view.notice]).toEqual([[], "fragment"]);
}

const closeLauncher = (desk) => desk.closeLauncher();

const STARTS = [0, 100, 240, 260, 400, 600, 1400];
const GAPS = [0, 4, 25, 60, 90, 180, 330, 700];
const typists = (starts, gaps) => starts.flatMap((start) => gaps.map((gap) => [start, gap]));

describe("a password is sent on its first Enter", () => {
  function expectSent(desk, gap) {
    expect(desk.type("correct horse battery\n", gap).wait(200).answers).toEqual(["correct horse battery"]);
  }

  test("at any speed, by someone who has just started the command", () => {
    for (const [start, gap] of typists(STARTS, GAPS)) expectSent(card(start, { justStarted: true }), gap);
  });

  test("at any speed, by someone who has had the time to react to the card", () => {
    for (const [start, gap] of typists([260, 400, 600], GAPS)) expectSent(card(start), gap);
  });

  test("at once, by a password manager that types or pastes", () => {
    for (const [start, gap] of typists(STARTS, [0, 4, 25, 40])) expectSent(card(start), gap);
    const desk = card(30);
    desk.feed({ type: "edited", length: 20 });
    expect(desk.wait(300).type("\n").answers).toHaveLength(1);
  });

  test("at any speed, when the keyboard comes back from a launcher, also at the last attempt", () => {
    for (const mayLock of [false, true])
      for (const [start, gap] of typists(STARTS, GAPS))
        expectSent(closeLauncher(card(500, { mayLock }).openLauncher().wait(3000)).wait(start), gap);
  });

  test("when a launcher has opened and closed just after the card, even at the last attempt", () => {
    expectSent(closeLauncher(card(200, { mayLock: true }).openLauncher().wait(900)), 90);
  });

  test("after a stray keystroke and a pause", () => {
    expectSent(card(50).type("\n").wait(2000), 90);
  });

  test("at the last attempt, after a pause", () => {
    expectSent(card(1600, { mayLock: true }), 90);
  });

  test("when the user has left it by a shortcut, and goes on with it", () => {
    const desk = prompted().type("sec");
    desk.feed({ type: "key", kind: "shortcut" });
    closeLauncher(desk.openLauncher().wait(3000));
    expect(desk.wait(500).type("ret\n").answers).toEqual(["secret"]);
  });
});

describe("a sentence that the card cuts into", () => {
  const cutIn = (gap = 90) => card(gap - 20).type("the rest of a sentence", gap);

  test.each([60, 90, 250])("of someone who types a key every %i ms takes a second Enter", (gap) => {
    const desk = cutIn(gap).type("\n\n");
    expectHeld(desk);
    expect(desk.wait(500).type("\n").answers).toEqual(["the rest of a sentence"]);
  });

  test("is held if only one letter of it is left, or its first keystroke is an Enter", () => {
    expectHeld(card(50).type("s\n"));
    expectHeld(card(50).type("\nls\n"));
  });

  test("is held though the dialog was busy when its first keystrokes came", () => {
    expectHeld(card(0).stall(300).type("the rest\n"));
  });

  test("is held at a later request too", () => {
    const desk = card(500).end().wait(9000).request().ask();
    while (!desk.focused) desk.wait(1);
    expectHeld(desk.wait(50).type("the rest\n"));
  });

  test("can't lock the account, whoever started the command and however it is typed", () => {
    for (const justStarted of [false, true])
      for (const [start, gap] of typists(STARTS, GAPS))
        expectHeld(card(start, { justStarted, mayLock: true }).type("the rest\n", gap));
  });

  test("is gone with a paste over it, or once it is erased", () => {
    for (const length of [0, 9]) {
      const desk = cutIn().type("\n").wait(100);
      desk.feed({ type: "edited", length });
      expect(desk.wait(400).type("s\n").answers).toHaveLength(1);
    }
  });

  test("is replaced by what is typed next", () => {
    expect(cutIn().type("\n").wait(1000).type("secret\n").answers).toEqual(["secret"]);
  });

  test("stays held while the typist goes straight on", () => {
    expectHeld(cutIn().type("\n").wait(400).type("and the next line\nand a third\n"));
  });
});

test.each([0, 90])(
  "text that is known to be broken is held at %i ms a key, whoever started the command",
  (gap) => {
    const started = () => card(1000, { justStarted: true });
    const stolen = closeLauncher(started().type("sec").wait(600).openLauncher().type("r").wait(2000));
    for (const desk of [stolen, started().tell({ interrupted: true })])
      expectHeld(desk.wait(1000).type("et\n", gap));
  },
);
