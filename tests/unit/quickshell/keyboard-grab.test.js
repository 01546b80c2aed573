import { describe, expect, test } from "vitest";
import { Desk, OFF, ON, PASSWORD, prompted } from "./desk.js";

const dark = (desk) => Object.assign(desk, { screen: OFF });
const onHyprland = () => prompted(PASSWORD, { compositor: "hyprland" });

test("it asks for the keyboard after four frames, and never behind a lock that stops them", () => {
  expect(new Desk().request().wait(40).view.wantsKeyboard).toBe(false);
  expect(new Desk().request().wait(70).view).toMatchObject({ wantsKeyboard: true, seen: true });
  const behind = new Desk().lock().request().wait(60_000);
  expect(behind.view).toMatchObject({ wantsKeyboard: false, seen: false, covered: true });
  expect(behind.unlock().wait(200).view.seen).toBe(true);
});

test("a dark screen pauses PAM and keeps the keyboard, so the password that wakes it arrives whole", () => {
  const desk = dark(prompted()).wait(600_000);
  expect([desk.view.seen, desk.focused]).toEqual([false, true]);
  desk.tell({ prompt: null, paused: true }).type("secret\n").wait(1500).screen = ON;
  expect([desk.wait(200).ask().wait(100).answers, desk.leaked]).toEqual([["secret"], ""]);
});

test.each([
  ["just after a key", 0],
  ["later", 2000],
])("a lock %s gets the keyboard, and wipes the text", (_, ms) => {
  const desk = prompted().type("half").wait(ms).lock().wait(1000);
  desk.notify().wait(1);
  expect([desk.text, desk.focused, desk.view.seen]).toEqual(["", false, false]);
});

describe("where sway hands the keyboard back behind its lock", () => {
  test.each([true, false])("the locker gets a whole password or none of it; loss noticed: %s", (visibly) => {
    const desk = visibly ? prompted().lock().notify() : prompted().lockUnnoticed();
    desk.type("a long password for the locker\n");
    expect([desk.leaked, desk.wait(3100).focused, desk.text]).toEqual(["", false, ""]);
    expect(desk.unlock().wait(3000).answers).toEqual([]);
  });

  test("it lets go also where a menu had the keyboard when the lock came", () => {
    const desk = prompted().openLauncher().wait(2000).lock();
    desk.closeLauncher();
    expect(desk.wait(2100).focused).toBe(false);
  });

  test("an unlock by other means in mid-password wipes it", () => {
    const desk = prompted().lock();
    desk.notify().wait(1);
    expect(desk.type("for the locker").unlock().wait(200).type("\n").answers).toEqual([]);
  });
});

test("stalls of the shell cost no key", () => {
  const desk = prompted().type("sec", 0).stall(60_000).type("ret\n");
  expect([desk.answers, desk.windows.length]).toEqual([["secret"], 1]);
});

describe("when another overlay takes the keyboard", () => {
  test("it keeps it for as long as it likes, and PAM pauses", () => {
    const desk = prompted().openLauncher().type("search").wait(60_000);
    expect([desk.focused, desk.leaked, desk.view.phase, desk.view.seen]).toEqual([
      false,
      "search",
      "displaced",
      false,
    ]);
  });

  test("on Hyprland the dialog claims it anew when that layer closes, and not when another does", () => {
    const layer = (name, open) => ({ of: "layer", name, open });
    const desk = onHyprland().openLauncher().wait(3000);
    expect(desk.hint(layer("mako", true)).hint(layer("mako", false)).wait(3000).focused).toBe(false);
    expect(desk.closeLauncher().wait(200).focused).toBe(true);
  });

  test("a click on the card claims it", () => {
    expect(onHyprland().openLauncher().wait(3000).hint({ of: "click" }).wait(200).focused).toBe(true);
  });

  test.each([
    ["hyprland", ["focused"]],
    ["labwc", ["focused"]],
    ["sway", ["focused", "same"]],
  ])("in mid-word it is claimed back on the same monitor, on %s", (compositor, windows) => {
    const desk = prompted(PASSWORD, { compositor }).type("sec").openLauncher().wait(500);
    expect([desk.focused, desk.text, desk.windows]).toEqual([true, "sec", windows]);
    expect(desk.closeLauncher().openLauncher().wait(5000).focused).toBe(false);
  });
});

test("an ordinary window that gets the keyboard gives it back within five frames, three times at most", () => {
  const desk = prompted(PASSWORD, { screens: 2 });
  const taken = () => desk.activate(0).notify(1).activate(1).wait(85).focused;
  expect([taken(), taken(), taken(), taken(), desk.windows.length]).toEqual([true, true, true, false, 1]);
});

test("a window that was activated long before does not cost a launcher its keystrokes", () => {
  const desk = onHyprland().hint({ of: "window", active: true }).wait(2000).openLauncher().wait(3000);
  expect(desk.compositor.focus).toBe(desk.launcher);
});

test("a window that is never drawn tries the focused monitor twice, each other once, and then stays with the focused", () => {
  const desk = dark(new Desk({ screens: 2 }))
    .request()
    .wait(16_000);
  expect(desk.windows).toEqual(["focused", "focused", 0, 1, "focused", "focused"]);
  expect(dark(new Desk()).request().wait(16_000).windows).toEqual(["focused"]);
});

test("lent to other windows it stays seen, claims nothing, and has the keyboard back at once", () => {
  const desk = prompted()
    .type("sec")
    .arrange({ released: true })
    .hint({ of: "window", active: true })
    .wait(5000);
  expect([desk.focused, desk.view.seen, desk.view.phase]).toEqual([false, true, "lent"]);
  expect(desk.arrange({ released: false }).wait(1000).type("ret\n").answers).toEqual(["secret"]);
});

describe("when the request ends", () => {
  test("a card that was up for 2 s and whose caller gave up stays, and drops keys until they pause", () => {
    const desk = prompted().wait(1500).end("abandoned").wait(3500).type("a long password\n");
    expect([desk.view.showing, desk.text, desk.leaked]).toEqual(["ended", "", ""]);
    expect(desk.wait(1500).view).toMatchObject({ showing: "nothing", wakeIn: -1 });
  });

  test("it waits for a launcher to close, and for a dark screen to wake", () => {
    const fetching = prompted().wait(1500).openLauncher().wait(9000).end("abandoned").wait(30_000);
    fetching.closeLauncher();
    const asleep = dark(prompted().wait(1500)).wait(9000).end("abandoned").wait(600_000);
    asleep.screen = ON;
    for (const desk of [fetching, asleep])
      expect([desk.type("secret\n").leaked, desk.wait(4000).view.windowUp]).toEqual(["", false]);
  });

  test("Escape closes that card", () => {
    const desk = prompted().wait(1500).end("abandoned").type("ab");
    desk.feed({ type: "dismiss" });
    expect([desk.view.windowUp, desk.answers]).toEqual([false, []]);
  });

  test.each([
    ["a card that was up for less", () => prompted().end("abandoned")],
    ["a card that was answered", () => prompted().wait(3000).type("secret\n").end()],
  ])("%s goes at once, and leaves no timer", (_, end) => {
    expect(end().view).toMatchObject({ windowUp: false, wakeIn: -1 });
  });

  test("an error stays for its time, and for as long as a password is typed at it", () => {
    expect(prompted().end("failed").wait(8000).view.windowUp).toBe(false);
    expect(prompted().end("failed").wait(7500).type("a long password\n").leaked).toBe("");
  });
});
