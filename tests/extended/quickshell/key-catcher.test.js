// KeyCatcher.qml without the virtual machine, where the real Hyprland runs it. The stand-ins are a labwc whose process
// is named Hyprland, which also gives the keyboard to the newest claim, and a socket that sends Hyprland's events.
import { beforeAll, expect, test } from "vitest";
import { PASSWORD } from "../../desktop/desktop.js";
import { launcher } from "../../e2e/quickshell/person.js";
import { desktop, expectGranted, ready, says, shell, useDesktop } from "../../e2e/setup.js";
import { logInUnderName } from "./renamed-compositor.js";

useDesktop(() => ({ compositor: "labwc" }));
beforeAll(() => logInUnderName("labwc", "Hyprland"));

const FOLDER = "/run/user/1001/hypr/stand-in";
const setRefreshRate = (hz) => desktop.user(`wlr-randr --output HEADLESS-1 --custom-mode 1280x800@${hz}Hz`);

test("a password that is typed before the card has the keyboard back arrives whole, and is sent on its one Enter", async () => {
  const events = desktop.spawn(`mkdir -p ${FOLDER} && exec nc -vlU ${FOLDER}/.socket2.sock`);
  await events.line(/Listening/);
  const { seen } = await shell(undefined, { HYPRLAND_INSTANCE_SIGNATURE: "stand-in" });
  const pkexec = desktop.pkexec();
  await seen.latest(ready);
  // This launcher is still open when its closing is announced, so the keyboard does not come back by itself, as it would not on Hyprland.
  const fuzzel = await launcher();
  events.write("openlayer>>launcher\n");
  await seen.latest(says(/Another window has the keyboard/));
  // The card's own claim then takes seconds.
  await setRefreshRate(1);
  events.write("closelayer>>launcher\n");
  await fuzzel.line(/wl_keyboard.\d+\.leave/);
  await desktop.type(PASSWORD.demo, "Return");
  await seen.until((reports) => reports.some(({ active, field }) => !active && field.text === PASSWORD.demo));
  await setRefreshRate(60);
  await expectGranted(pkexec);
  expect(seen.items.filter(says(/Wrong password|press Enter/i))).toEqual([]);
});
