import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { COLOURS, shortfalls } from "../../desktop/wcag.js";
import { holds } from "../fuzz-settings.js";

/** One of the QML's JavaScript libraries, as its functions. */
function library(name, imports = {}) {
  const source = readFileSync(`quickshell/parts/theme/${name}.js`, "utf8").replace(/^\..*/gm, "");
  const names = [...source.matchAll(/^(?:function|const) (\w+)/gm)].map((match) => match[1]);
  return new Function(...Object.keys(imports), `${source}; return { ${names} };`)(...Object.values(imports));
}
const Colours = library("palette", { Contrast: library("contrast") });

/** What PolkitTheme's bindings come to. e2e/appearance.test.js runs the real ones. */
function theme({ asked = {}, palettes = [], portal = {}, overrides = {} } = {}) {
  const dark = Colours.wantsDark(asked, palettes, portal) ?? true;
  const result = { dark, highContrast: portal.highContrast ?? false, ...overrides };
  const chosen = Colours.choose(result.dark, asked, palettes, portal);
  result.surface ??= Colours.surface(result, chosen);
  for (const role of COLOURS) result[role] ??= Colours.colour(role, result, chosen);
  return result;
}

const colour = fc
  .integer({ min: 0, max: 0xffffff })
  .map((value) => `#${value.toString(16).padStart(6, "0")}`);
const anyOf = (roles) =>
  fc.record(Object.fromEntries(roles.map((role) => [role, colour])), { requiredKeys: [] });

test.each([
  ["dark", true, Colours.DARK],
  ["light", false, Colours.LIGHT],
])("the default %s palette meets WCAG AA as it stands", (_, dark, defaults) => {
  const result = theme({ portal: { dark } });
  expect(result).toMatchObject(defaults);
  expect(shortfalls(result)).toEqual([]);
});

test("the measure finds text, an outline and an Allow button that are too faint", () => {
  const faint = { ...theme(), mutedText: "#777777", border: "#3d4254", accent: "#445577" };
  expect(shortfalls(faint).join()).toMatch(/mutedText on surface.*border on surface.*accent on raised/);
});

test("any palette, [theme] and portal come out at AA, or at 7:1 for high contrast", async () => {
  const portal = fc.record(
    { dark: fc.boolean(), highContrast: fc.boolean(), accent: colour },
    { requiredKeys: [] },
  );
  const palettes = fc.array(anyOf(Object.keys(Colours.DARK)), { maxLength: 2 });
  await holds(fc.record({ portal, palettes, asked: fc.oneof(fc.constant({}), anyOf(COLOURS)) }), (found) => {
    expect(shortfalls(theme(found))).toEqual([]);
  });
});

test("a palette of one colour, whichever grey it is, comes out at AA", () => {
  for (let level = 0; level < 256; level++) {
    const grey = `#${level.toString(16).padStart(2, "0").repeat(3)}`;
    const palettes = [Object.fromEntries(COLOURS.map((role) => [role, grey]))];
    expect([grey, shortfalls(theme({ palettes }))]).toEqual([grey, []]);
  }
});

test("a colour that reads well is left alone, and a mended one keeps its hue", () => {
  const palette = { surface: "#101010", text: "#e0d0c0", accent: "#400000" };
  const { surface, text, accent } = theme({ palettes: [palette] });
  expect([surface, text]).toEqual([palette.surface, palette.text]);
  const [red, green, blue] = Buffer.from(accent.slice(1), "hex");
  expect([red > green + 20, green]).toEqual([true, blue]);
});

test("the file wins over a palette, and that over the portal", () => {
  const portal = { dark: false, accent: "#3584e4" };
  const palettes = [{ surface: "#101010", accent: "#ffcc00" }];
  expect(theme({ portal })).toMatchObject({ dark: false, accent: "#3584e4" });
  expect(theme({ portal, palettes })).toMatchObject({ dark: true, surface: "#101010", accent: "#ffcc00" });
  expect(theme({ portal, palettes, asked: { accent: "#ff0000" } }).accent).toBe("#ff0000");
});

test("a scheme that is asked for takes the palette's other half, or else only its accent", () => {
  const palettes = [
    { surface: "#101010", accent: "#d04070" },
    { surface: "#fff8f0", accent: "#804000" },
  ];
  const asked = { dark: false };
  expect(theme({ asked, palettes })).toMatchObject(palettes[1]);
  expect(theme({ asked, palettes: [palettes[0]] })).toMatchObject({ surface: "#ffffff", accent: "#d04070" });
});

test.each([
  ["a dark card on a light desktop", { surface: "#282828", text: "#ebdbb2" }],
  ["an accent alone", { accent: "#203060" }],
])("the other colours adapt to QML that sets %s", (_, overrides) => {
  expect(shortfalls(theme({ portal: { dark: false }, overrides }))).toEqual([]);
});

test("a transparent fill is not taken for black", () => {
  const overrides = { surface: "#00000000", field: "#00000000" };
  expect(theme({ portal: { dark: false }, overrides })).toMatchObject({ ...Colours.LIGHT, ...overrides });
});
