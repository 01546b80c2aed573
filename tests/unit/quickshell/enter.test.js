import { describe, expect, test } from "vitest";
import { CODE, Desk, DIM, OFF, ON, PASSWORD, prompted } from "./desk.js";
import { judgeProof } from "./judge-proof.js";

const checking = () => prompted().type("no\n").check();
const confirming = () => prompted().confirm().wait(1000);
const screen = (desk, period, ms = 3000) => Object.assign(desk, { screen: period }).wait(ms);

test("a password is sent in the step of its Enter, and once", () => {
  const desk = prompted().type("secret").type("\n", 0);
  expect([desk.answers, desk.text]).toEqual([["secret"], ""]);
  expect(desk.type("again\n").wait(2000).answers).toEqual(["secret"]);
});

test.each([
  ["that can only fail", PASSWORD, []],
  ["beside a reader", { ...PASSWORD, emptyFails: false, offered: true }, []],
  ["of another module", CODE, [""]],
  ["that starts PAM", { ...PASSWORD, emptyFails: false, onlyStarts: true }, [""]],
  ["whose reader restarts for free", { ...PASSWORD, reader: "free" }, ["restartReader"]],
  ["whose reader's restart is counted", { ...PASSWORD, reader: "counted" }, []],
])("an empty Enter at a prompt %s", (_, prompt, answers) => {
  expect(prompted(prompt).type("\n\n\n").answers).toEqual(answers);
});

test("a counted restart takes a click on its line, and none on the main button", () => {
  const desk = prompted({ ...PASSWORD, reader: "counted" });
  expect(desk.press("click").answers).toEqual([]);
  expect(desk.type("half").press("start").answers).toEqual(["restartReader"]);
});

describe("an Enter that is typed ahead", () => {
  const ahead = () => checking().type("secret\n").wait(1500);

  test("fires at the password prompt, once", () => {
    const desk = ahead().ask().wait(100);
    expect(desk.check().wait(2000).ask().wait(2000).answers).toEqual(["no", "secret"]);
  });

  test("fires at a first prompt that is slow", () => {
    expect(new Desk().request().wait(500).type("secret\n").wait(9000).ask().wait(100).answers).toEqual([
      "secret",
    ]);
  });

  test("for a code does not fire at the password prompt that PAM starts over with", () => {
    const desk = prompted(CODE).type("111\n").check().type("222\n").ask().wait(3000);
    expect([desk.answers, desk.view.notice]).toEqual([["111"], "enterAgain"]);
  });

  test("typed twice sends the password and not its double", () => {
    expect(ahead().type("secret\n").ask().wait(100).answers).toEqual(["no", "secret"]);
  });

  test.each([
    ["another prompt", CODE],
    ["a prompt whose failure may lock", { ...PASSWORD, typeAhead: false }],
  ])("waits for a new one at %s", (_, prompt) => {
    const desk = ahead().ask(prompt).wait(2000);
    expect([desk.answers, desk.text, desk.view.notice]).toEqual([["no"], "secret", "enterAgain"]);
    expect(desk.type("\n").answers).toEqual(["no", "secret"]);
  });

  test.each([
    ["a lock", (desk) => desk.lock().wait(2000).unlock()],
    ["Hyprland's lock", (desk) => desk.lock().hint({ of: "lock" }).wait(500).unlock()],
    ["another identity", (desk) => desk.tell({ identity: 0 })],
    ["the request's end", (desk) => desk.end().request()],
  ])("is wiped by %s", (_, happen) => {
    const desk = happen(ahead()).wait(3000).ask().wait(2000);
    expect([desk.answers, desk.text, desk.view.gate]).toEqual([["no"], "", "Open"]);
  });
});

test("a lockout warning that comes in mid-password is given time to be read", () => {
  const desk = checking()
    .type("secre")
    .tell({ mayLock: true })
    .ask({ ...PASSWORD, typeAhead: false });
  expect(desk.type("t\n").answers).toEqual(["no"]);
  expect(desk.wait(900).type("\n").answers).toEqual(["no", "secret"]);
});

test("a warning that comes late guards Enter anew", () => {
  const desk = prompted().type("secret").tell({ warnings: 1 });
  expect([desk.type("\n").answers, desk.view.notice]).toEqual([[], "enterAgain"]);
  expect(desk.wait(900).type("\n").answers).toEqual(["secret"]);
});

describe("where frames come once a second", () => {
  test.each([0, 3000])("one Enter %i ms into it allows nothing, and a new one after the pause does", (ms) => {
    const desk = screen(confirming(), DIM, ms).type("\n").wait(6000);
    expect([desk.answers, desk.view.notice]).toEqual([[], "unseen"]);
    expect(desk.type("\n").wait(5000).answers).toEqual(["confirm"]);
  });

  test("an Enter that wakes the screen allows nothing, nor sends a password that was left in the field", () => {
    for (const period of [DIM, OFF])
      for (const desk of [confirming(), prompted().type("secret")])
        expect(
          screen(screen(desk, period, 6000).type("\n", 0), ON, 200)
            .type("\n")
            .wait(3000).answers,
        ).toEqual([]);
  });

  test("an Enter long after the first is a first again", () => {
    expect(screen(confirming(), DIM).type("\n").wait(60_000).type("\n").wait(9000).answers).toEqual([]);
  });

  test("so it is for a password that was held back", () => {
    const desk = screen(new Desk(), DIM).request().wait(9000).ask().wait(9000).type("secret\n");
    expect(desk.wait(200_000).type("\n").wait(9000).answers).toEqual([]);
  });

  test.each([0, 20_000])("a password that was sent %i ms ago does not make the screen count as lit", (ms) => {
    const desk = screen(prompted(), DIM).type("secret\n").wait(5000).check().wait(ms);
    desk.feed({ type: "challenge", id: 7 });
    const proof = desk.wait(5000).sent.at(-1);
    expect([proof.drawn, judgeProof(proof)]).toEqual([false, "slow"]);
  });

  test("a click allows", () => {
    expect(screen(confirming(), DIM).press("click").wait(5000).answers).toEqual(["confirm"]);
  });

  test("a password goes at once to a request that was seen before", () => {
    expect(screen(prompted(), DIM).type("secret\n").wait(5000).answers).toEqual(["secret"]);
  });

  test.each([DIM, ON])(
    "one for a request that came in the dark needs a new Enter, at %i ms a frame",
    (period) => {
      const desk = screen(new Desk(), DIM).request().wait(9000).ask().wait(9000).type("s");
      screen(desk, period, 0).type("ecret\n").wait(5000);
      expect([desk.answers, desk.text, desk.view.notice]).toEqual([[], "secret", "unseen"]);
      expect(desk.type("\n").wait(5000).answers).toEqual(["secret"]);
    },
  );
});

test.each([
  ["in plain view", true, (desk) => desk],
  ["after one slow frame", true, (desk) => screen(screen(desk, 400, 900), ON, 0)],
  ["on a dim screen", false, (desk) => screen(desk, DIM, 0)],
  ["on a dark screen", false, (desk) => screen(desk, OFF, 0)],
  ["under a launcher", false, (desk) => desk.openLauncher()],
])("a touch %s is vouched for: %s", (_, drawn, happen) => {
  const desk = happen(prompted());
  desk.feed({ type: "challenge", id: 7 });
  expect(screen(desk.wait(5000), ON).sent).toMatchObject([{ type: "prove", id: 7, drawn }]);
  expect(judgeProof(desk.sent[0]) === "lit").toBe(drawn);
});

test("Enters that keep coming never reach a confirmation", () => {
  expect(prompted().confirm().type("\n".repeat(40), 200).answers).toEqual([]);
});

test("a password begun as a request takes the place of one whose caller gave up needs a new Enter", () => {
  const desk = prompted().wait(2000).end("abandoned").request().ask().wait(200).type("a long secret\n");
  expect(desk.answers).toEqual([]);
  expect(desk.wait(900).type("\n").answers).toEqual(["a long secret"]);
});

test("on niri, a touch under a launcher is not vouched for, though the card has kept the keyboard", () => {
  const desk = prompted(undefined, { compositor: "niri" }).openLauncher().wait(500);
  desk.feed({ type: "challenge", id: 7 });
  const [proof] = desk.wait(500).sent;
  expect([desk.focused, proof.drawn, judgeProof(proof)]).toEqual([true, false, "unproven"]);
});
