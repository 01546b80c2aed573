import { expect, test } from "vitest";
import { CONFIG } from "../../desktop/desktop.js";
import { eventually } from "../../desktop/remote.js";
import { desktop, ready, shell, useDesktop } from "../../e2e/setup.js";

useDesktop();

const REACH = "/opt/test/shells/reach.qml";

test("[theme] moves and sizes an open card, clear of the scrim, and no value takes it off the screen", async () => {
  await desktop.configure("[theme]");
  const BORDER = "ff8800";
  const configure = (lines) => desktop.write(CONFIG, `[theme]\nborder = "#${BORDER}"\nradius = 0\n${lines}`);
  const hasBorderAt = (...points) =>
    eventually(async () => {
      const colours = await Promise.all(points.map(([x, y]) => desktop.colourAt(x, y)));
      const scrimIsUp = (await desktop.colourAt(2, 2)) !== "66799e";
      return scrimIsUp && colours.every((colour) => colour === BORDER);
    });
  const { seen } = await shell(REACH);
  desktop.pkexec();
  await seen.latest(ready);
  for (const [lines, ...corners] of [
    ['position = "top-right"\nwidth = 600\nborder_width = 6', [668, 20], [1260, 20]],
    ['position = "bottom-left"\nwidth = 1\nborderWidth = 16', [28, 772], [312, 772]],
    ['position = "bottom-right"\nwidth = 10000\nborderWidth = 6', [4, 780], [1276, 780]],
  ]) {
    await configure(lines);
    await hasBorderAt(...corners).finally(() => desktop.screenshot(`position-${corners[0][0]}`));
    const { layout } = await seen.latest(ready);
    expect(layout.cut).toEqual([]);
    expect(layout.textsInView).toContain("Asked by driver.mjs");
    expect(layout.rows.join("")).toContain("id -u");
  }
});

test.each([1, 2])("at scale %d, Details unfolds into view beside a long script", async (scale) => {
  await desktop.user(`swaymsg output '*' scale ${scale}`);
  desktop.later(() => desktop.user("swaymsg output '*' scale 1"));
  const { seen } = await shell(REACH);
  desktop.pkexec("sh", "-c", "echo padding\n".repeat(300));
  await seen.latest(ready);
  await desktop.type("", "ISO_Left_Tab", "ISO_Left_Tab");
  await seen.latest(({ focus, layout }) => focus === "Details" && layout.inView.includes("Details"));
  await desktop.type("", "space");
  const { layout } = await seen.latest(({ layout }) => layout.textsInView.includes("Vendor"));
  expect(layout.scrollBars).toBe(1);
});
