import { expect, test } from "vitest";
import { qmlLibrary } from "./qml-library.js";

const { swayKeyboards, ofSway, ofHyprland, niriLayouts, ofNiri } = qmlLibrary("card/layouts");
const BOTH = ["English (US)", "German"];
const input = (identifier, index, names = BOTH) => ({
  identifier,
  xkb_layout_names: names,
  xkb_active_layout_index: index,
  xkb_active_layout_name: names[index],
});
const event = (change, ...keyboard) => ({ change, input: input(...keyboard) });

test.each([
  ["one layout", [[input("keys", 0, ["German"]), { identifier: "mouse" }]], ""],
  ["a power button that was never switched", [[input("power", 0), input("keys", 1)]], "German"],
  [
    "the keyboard switched last",
    [[input("a", 1), input("b", 1)], event("xkb_layout", "b", 0)],
    "English (US)",
  ],
  ["a key that is plugged in", [[input("keys", 1)], event("added", "yubikey", 0)], "German"],
  ["an unplugged keyboard", [[input("a", 0), input("b", 1)], event("removed", "b", 1)], "English (US)"],
  ["a new keymap", [[input("keys", 0, ["German"])], event("xkb_keymap", "keys", 0)], "English (US)"],
  ["an on-screen keyboard", [[input("keys", 1)], event("xkb_layout", "wvkbd", 0, [null])], "German"],
])("sway's layout with %s", (_, messages, name) => {
  expect(ofSway(messages.reduce(swayKeyboards, []))).toBe(name);
});

test.each([
  ["de", "de", "German", ""],
  ["us,de", "us,de", "German", "German"],
  ["us", "de", "German", "German"],
  ["us,de", "us,de", "none", ""],
])("Hyprland's layout with keyboards on %s and %s, which is at %s", (other, layout, active_keymap, name) => {
  const keyboards = [
    { layout: other, active_keymap: "English (US)", main: false },
    { layout, active_keymap, main: true },
  ];
  expect(ofHyprland({ keyboards })).toBe(name);
});

test("niri's layout follows its events", () => {
  const changed = (names) => ({ KeyboardLayoutsChanged: { keyboard_layouts: { names, current_idx: 0 } } });
  const events = [
    { Ok: "Handled" },
    changed(BOTH),
    { KeyboardLayoutSwitched: { idx: 1 } },
    { WindowClosed: {} },
    changed(["German"]),
  ];
  let known = null;
  expect(events.map((next) => ofNiri((known = niriLayouts(known, next))))).toEqual([
    "",
    "English (US)",
    "German",
    "German",
    "",
  ]);
});
