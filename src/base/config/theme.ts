import * as z from "zod/mini";

/** Each has its row in src/desktop/appearance/sources.ts. */
export const PALETTES = [
  "dms",
  "omarchy",
  "noctalia",
  "caelestia",
  "illogical-impulse",
  "pywal",
  "stylix",
  "hyprtoolkit",
  "matugen",
] as const;

/** Where on the screen the card may be. */
const POSITIONS = [
  "center",
  "top",
  "bottom",
  "left",
  "right",
  "top-left",
  "top-right",
  "bottom-left",
  "bottom-right",
] as const;

export type PaletteName = (typeof PALETTES)[number];

/** The `[theme]` table: properties of PolkitTheme.qml, by their names there. */
export type Theme = Record<string, string | number | boolean>;

export type Rule<Value> = [schema: z.ZodMiniType<Value>, expected: string];

export const flag = (): Rule<boolean> => [z.boolean(), "true or false"];

export const whole = (min: number, max: number): Rule<number> => [
  z.int().check(z.gte(min), z.lte(max)),
  `a whole number from ${min} to ${max}`,
];

const upTo = (max: number): Rule<number> => [
  z.number().check(z.gte(0), z.lte(max)),
  `a number from 0 to ${max}`,
];

export const quoted = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(", ");

export function oneOf<Name extends string>(names: readonly Name[]): Rule<Name> {
  return [z.enum(names), `one of ${quoted(names)}`];
}

/** The theme's property for a name in the file, where `font_family` means `fontFamily`. */
export function themeProperty(name: string): string {
  return name.replace(/(?<=[a-z])_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

const text = (pattern: RegExp, expected: string): Rule<string> => [
  z.string().check(z.refine((value) => pattern.test(value))),
  expected,
];

export function themeRules(): Record<string, Rule<Theme[string]>> {
  const ink = text(/^#([\da-f]{3}){1,2}$/i, 'a quoted colour, as in "#rrggbb"');
  const fill = text(
    /^#([\da-f]{3}|[\da-f]{6}|[\da-f]{8})$/i,
    'a quoted colour, as in "#rrggbb" or "#aarrggbb"',
  );
  const font = text(/^[^\p{Cc}\uFFFD]{1,200}$/u, "a font's quoted name, saved as UTF-8");
  return {
    dark: flag(),
    highContrast: flag(),
    reducedMotion: flag(),
    surface: fill,
    raised: fill,
    field: fill,
    border: ink,
    text: ink,
    mutedText: ink,
    accent: ink,
    accentText: ink,
    link: ink,
    error: ink,
    warning: ink,
    scrim: [z.union([fill[0], z.literal("transparent")]), `${fill[1]}, or "transparent"`],
    fontFamily: font,
    monoFamily: font,
    fontSize: whole(6, 72),
    radius: upTo(100),
    controlRadius: upTo(100),
    borderWidth: upTo(16),
    width: whole(1, 10000),
    position: oneOf(POSITIONS),
  };
}
