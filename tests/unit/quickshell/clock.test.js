import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Dialog } from "../../../quickshell/parts/keys/dialog.ts";
import { DIM, prompted } from "./desk.js";

const HOUR = 3_600_000;
/** How far the time of day is ahead of the monotonic time. A suspend adds to it, as does setting the clock. */
let offset;

beforeEach(() => {
  offset = 0;
  const { step } = Dialog.prototype;
  vi.spyOn(Dialog.prototype, "step").mockImplementation(function (event, time) {
    return step.call(this, event, time, time + offset);
  });
});
afterEach(() => vi.restoreAllMocks());

test.each([-HOUR, -400, 400, HOUR])(
  "setting the clock by %i ms changes no guard, and loses no text",
  (ms) => {
    const answersAfter = (wait) => {
      const desk = prompted().type("secret").tell({ warnings: 1 }).wait(100);
      offset += ms;
      return desk.wait(wait).type("\n").wait(2000).answers;
    };
    expect([answersAfter(650), answersAfter(750)]).toEqual([[], ["secret"]]);
  },
);

test.each([-HOUR, HOUR])("setting the clock by %i ms does not change how long a card lingers", (ms) => {
  const desk = prompted().wait(2000).end("abandoned").wait(100);
  offset += ms;
  expect([desk.wait(3800).view.showing, desk.wait(200).view.showing]).toEqual(["ended", "nothing"]);
});

test.each([
  [0, ["confirm"]],
  [HOUR, []],
])("the second Enter that a slow screen asks for, after a suspend of %i ms, sends %j", (ms, answers) => {
  const desk = prompted().confirm().wait(1000);
  desk.screen = DIM;
  desk.wait(3000).type("\n").wait(3000);
  offset += ms;
  expect(desk.wait(2000).type("\n").wait(6000).answers).toEqual(answers);
});
