// The dialog on a model of each compositor.
import { describe, expect, test } from "vitest";
import { COMPOSITORS, compositorNamed } from "../../../quickshell/parts/keys/compositors.ts";
import { listsOverlayAboveCard } from "../../../quickshell/parts/keys/overlay-check.ts";
import { MODELS } from "./compositor-models.js";
import { Desk, OFF, ON, PASSWORD, prompted } from "./desk.js";

const ALL = Object.keys(MODELS);
const on = (compositor, settings) => prompted(PASSWORD, { compositor, ...settings });

test("each compositor in the table has a model, and any other name gets sway's row", () => {
  expect(Object.keys(COMPOSITORS)).toEqual(ALL);
  for (const name of ["", "weston", "constructor", "niri-session"])
    expect(compositorNamed(name)).toBe(COMPOSITORS.sway);
});

describe("the early claim", () => {
  test.each([
    ["sway", true],
    ["hyprland", false],
    ["niri", false],
  ])("is not made on %s; the dialog knows where it is: %s", (compositor, told) => {
    expect(new Desk({ compositor, told }).request().wait(40).view.wantsKeyboard).toBe(false);
  });

  describe.each(["labwc", "hyprland", "niri"])("on %s", (compositor) => {
    const opened = () => new Desk({ compositor }).request().tell({ justStarted: true });

    test("gets keystrokes from the first frame on, while PAM and an Enter wait for the run of frames", () => {
      const desk = opened().ask().wait(2).type("secret\n", 0);
      expect([desk.text, desk.leaked, desk.view.seen]).toEqual(["secret", "", false]);
      expect([desk.wait(45).view.seen, desk.answers]).toEqual([false, []]);
      expect([desk.wait(100).view.seen, desk.answers]).toEqual([true, ["secret"]]);
    });

    test("is given up within a second on a dark screen, and not made again until the card is drawn", () => {
      const desk = Object.assign(new Desk({ compositor }), { screen: OFF }).request().wait(1100);
      expect([desk.focused, desk.wait(60_000).focused, desk.windows.length]).toEqual([false, false, 2]);
      desk.screen = ON;
      expect(desk.wait(200).view.seen).toBe(true);
    });

    test("keeps what is typed while the first frames are held up", () => {
      const desk = opened().wait(2).type("sec", 0);
      desk.screen = OFF;
      desk.wait(4000).screen = ON;
      expect(desk.wait(200).ask().wait(1000).type("ret\n").answers).toEqual(["secret"]);
    });

    test.each([10, 300, 900, 1200, 30_000])(
      "leaves a lock of %i ms every keystroke, and has the keyboard after it",
      (ms) => {
        const desk = new Desk({ compositor }).lock().request().wait(ms).type("for the locker\n", 0);
        expect([desk.leaked, desk.view.seen]).toEqual(["for the locker\n", false]);
        expect([desk.unlock().wait(400).view.seen, desk.text]).toEqual([true, ""]);
      },
    );
  });

  test("vouches for nothing behind a lock that Hyprland goes on drawing under", () => {
    const desk = new Desk({ compositor: "hyprland" });
    desk.compositor.drawBehindLock(ON);
    desk.onStep = () => expect(desk.view.seen && desk.locked).toBe(false);
    expect(desk.lock().request().wait(10_000).unlock().wait(2500).view.seen).toBe(true);
  });
});

test.each([
  ["labwc", "sec"],
  ["sway", ""],
])("on %s, frames that stall as the keyboard comes back leave the text %j", (compositor, text) => {
  const desk = on(compositor).openLauncher().wait(1000);
  desk.screen = OFF;
  desk.closeLauncher().type("sec").wait(2500).screen = ON;
  expect(desk.wait(500).text).toBe(text);
});

describe.each(["sway", "labwc", "hyprland"])("a password menu on %s", (compositor) => {
  const picked = (desk) => desk.openLauncher().wait(3000).type("entry\n").closeLauncher();

  test.each([2, 5, 20, 40, 70])(
    "types %i ms after it closes, and the password is sent on its one Enter",
    (ms) => {
      for (const gap of [0, 4, 12, 90]) {
        const desk = picked(on(compositor)).wait(ms).type("correct horse\n", gap).wait(400);
        expect([desk.answers, desk.behind, desk.catcher]).toEqual([["correct horse"], "", undefined]);
      }
    },
  );

  test("costs no keystroke with the pointer over the card", () => {
    const desk = on(compositor);
    desk.compositor.underPointer = "quickshell-polkit";
    expect([picked(desk).type("secret\n", 4).wait(400).answers, desk.behind]).toEqual([["secret"], ""]);
  });
});

test("a password menu on Hyprland loses nothing when frames stall for seconds as it closes", () => {
  const desk = on("hyprland").openLauncher().wait(3000);
  desk.screen = OFF;
  desk.wait(2500).closeLauncher().wait(5).type("secret\n", 4).wait(1500).screen = ON;
  expect([desk.wait(500).answers, desk.leaked]).toEqual([["secret"], ""]);
});

test.each([{ of: "window", active: true }, { of: "click" }])(
  "on Hyprland the catcher does not compete with the card's own claim after the hint %j",
  (hint) => {
    const desk = on("hyprland").openLauncher().wait(3000);
    desk.onStep = () => expect(desk.view.catcher).not.toBe("claiming");
    expect(desk.hint(hint).wait(200).focused).toBe(true);
  },
);

describe("on niri, with a launcher over the card", () => {
  const searched = (desk = on("niri")) => desk.openLauncher().wait(500).type("firefox\n").wait(2000);

  test("the search text is wiped and not sent, however often Enter is pressed", () => {
    const desk = searched();
    expect([desk.answers, desk.text, desk.view.notice]).toEqual([[], "", "overlaid"]);
    expect(desk.type("again\n").wait(1000).type("\n").type("more").press("click").answers).toEqual([]);
  });

  test("an Enter allows nothing, and a click does", () => {
    const desk = on("niri").confirm().wait(2000).openLauncher().type("\n").wait(2000);
    expect([desk.answers, desk.press("click").answers]).toEqual([[], ["confirm"]]);
  });

  test("the launcher gets the keyboard once it is freed, and the password is sent after that", () => {
    const desk = searched().arrange({ released: true }).wait(100).type("entry\n").closeLauncher();
    desk.arrange({ released: false }).wait(500).type("secret\n");
    expect([desk.leaked, desk.answers]).toEqual(["entry\n", ["secret"]]);
  });

  test("an Enter that was typed ahead of its prompt is checked too", () => {
    expect(searched(on("niri").check()).ask().wait(2000).answers).toEqual([]);
  });
});

test.each([
  ["fails", () => "", 10],
  ["never answers", () => undefined, 1000],
])("where niri's socket %s, the password is still sent", (_, layers, ms) => {
  const desk = on("niri");
  desk.compositor.layers = layers;
  expect(
    desk
      .type("secret")
      .type("\n", 0)
      .wait(100 + ms).answers,
  ).toEqual(["secret"]);
});

describe("niri's list of layers", () => {
  const surface = { output: "DP-1", layer: "Overlay", keyboard_interactivity: "Exclusive" };
  const card = { ...surface, namespace: "quickshell-polkit" };
  const other = { ...surface, namespace: "launcher" };
  const covers = (...Layers) => listsOverlayAboveCard(JSON.stringify({ Ok: { Layers } }));

  test("shows the card covered only by a newer exclusive overlay on its monitor", () => {
    expect([covers(card, other), covers(card), covers(other, card), covers(other)]).toEqual([
      true,
      false,
      false,
      false,
    ]);
    for (const change of [{ output: "DP-2" }, { layer: "Top" }, { keyboard_interactivity: "None" }])
      expect(covers(card, { ...other, ...change })).toBe(false);
  });

  test.each(["", "null", '{"Err":"error parsing request"}', '{"Ok":"Handled"}', '{"Ok":{"Layers":[null]}}'])(
    "shows nothing in the reply %j",
    (reply) => expect(listsOverlayAboveCard(reply)).toBe(false),
  );
});

describe("on niri, when another monitor becomes active", () => {
  const twoMonitors = () => on("niri", { screens: 2 });

  test.each([0, 300, 2000])("%i ms after a keystroke, the card follows with its text", (ms) => {
    const desk = twoMonitors().type("sec").wait(ms).activate(1).wait(60).type("ret");
    expect([desk.card.output, desk.text, desk.leaked]).toEqual([1, "secret", ""]);
    // A keystroke might have gone to the other monitor's window, so the card asks before it sends.
    expect(desk.type("\n").wait(1000).type("\n").answers).toEqual(["secret"]);
  });

  test("it follows any number of times", () => {
    const desk = twoMonitors();
    for (const output of [1, 0, 1, 0, 1, 0])
      expect([desk.activate(output).wait(200).card.output, desk.view.seen]).toEqual([output, true]);
  });

  test("it stays while the keyboard is lent, and follows when it is wanted back", () => {
    const desk = twoMonitors().arrange({ released: true }).wait(200).activate(1).wait(3000);
    expect(desk.card.output).toBe(0);
    expect([desk.arrange({ released: false }).wait(300).card.output, desk.focused]).toEqual([1, true]);
  });

  test("a lock is not taken for that: the text is wiped", () => {
    const desk = twoMonitors().type("half").lock().wait(5000);
    expect([desk.text, desk.view.seen, desk.unlock().wait(500).view.seen]).toEqual(["", false, true]);
  });
});
