import { expect, test } from "vitest";
import { Dialog } from "../../../quickshell/parts/keys/dialog.ts";
import { Desk } from "./desk.js";

/** A frame that the compositor asks for, and one that an exposure brings. */
const asked = (wait) => ({ wait, after: ["frame"] });
const exposed = (wait) => ({ wait, after: ["frame", "exposed"] });
const OPENING = [exposed(5), exposed(1)];

/** The number of the frame that carries the claim to the keyboard, or 0. */
function claimingFrame(frames) {
  const dialog = new Dialog();
  let time = 0;
  dialog.step({ type: "request", facts: new Desk().request().facts }, time);
  const claims = frames.map(({ wait, after }) => {
    time += wait;
    const { view } = dialog.step({ type: "drawing" }, time);
    for (const type of after) dialog.step({ type }, time);
    return view.wantsKeyboard;
  });
  return claims.indexOf(true) + 1;
}

const times = (count, frame) => Array(count).fill(frame);

test("the claim rides on the fourth frame", () => {
  expect(claimingFrame([...OPENING, ...times(5, asked(16))])).toBe(4);
});

test("it waits for the fifth where exposures are not told", () => {
  expect(claimingFrame(times(7, asked(16)))).toBe(5);
});

test("it does not ride on a frame that is late, or that follows a late one", () => {
  expect(claimingFrame([...OPENING, asked(16), asked(300)])).toBe(0);
  expect(claimingFrame([...OPENING, asked(300), asked(16)])).toBe(0);
});

test("frames that changing layers bring behind a lock never make a run", () => {
  expect(claimingFrame([...OPENING, ...times(20, exposed(10))])).toBe(0);
  expect(claimingFrame([...OPENING, exposed(110), ...times(20, exposed(10))])).toBe(0);
});

test("on a screen that is drawn they only put the claim off", () => {
  expect(claimingFrame([...OPENING, exposed(5), ...times(5, asked(16))])).toBe(6);
});

test("a slow compositor's frames count, though Qt exposes the window anew for each", () => {
  expect(claimingFrame([...OPENING, ...times(5, exposed(150))])).toBe(6);
});

test("frames that are begun and never swapped prove nothing", () => {
  expect(claimingFrame([...OPENING, ...times(9, { wait: 16, after: [] })])).toBe(0);
});
