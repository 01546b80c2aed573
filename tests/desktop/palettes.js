// A sample of each source's file, laid out as that program writes it, in colours of our own.
import { readFileSync } from "node:fs";

const json = (value) => JSON.stringify(value, null, 2);
const material = (surface, raised, field, border, text, muted, accent, onAccent, error) => ({
  surface: field,
  surface_container: surface,
  surface_container_highest: raised,
  surface_container_lowest: field,
  outline_variant: border,
  on_surface: text,
  on_surface_variant: muted,
  primary: accent,
  on_primary: onAccent,
  error,
});
const PLUM = material(
  ..."#241d27 #3a323d #120c15 #4d4450 #ebdfec #cfc3d2 #e3b7f5 #432254 #ffb4ab".split(" "),
);
const LILAC = material(
  ..."#f6ebf7 #e9dfeb #ffffff #cfc3d2 #1f1a21 #4d4450 #744f86 #ffffff #ba1a1a".split(" "),
);
const MOSS = material(
  ..."#1c211b #31362f #0b0f0a #424940 #e0e4db #c2c9bd #a1d39a #0a390f #ffb4ab".split(" "),
);
const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

export const DMS_SESSION = ".local/state/DankMaterialShell/session.json";
export const DMS_LIGHT = { surface: "#f6ebf7", text: "#1f1a21", accent: "#744f86" };

/** By source: its path under the home folder, its text, and three of the colours in it. */
export const SAMPLES = {
  dms: {
    path: ".cache/DankMaterialShell/dms-colors.json",
    text: json({ dank16: {}, colors: { dark: PLUM, light: LILAC } }),
    colours: { surface: "#241d27", text: "#ebdfec", accent: "#e3b7f5" },
  },
  omarchy: {
    path: ".local/state/omarchy/current/theme/colors.toml",
    text: `mode = "light"\n\naccent = "#a8481c"\nbackground = "#fbf3e2"\ndark_background = "#f4ead3"\nlighter_background = "#eee2c6"\nforeground = "#40362a"\nred = "#b3261e"\nyellow = "#c79a1c"\n`,
    colours: { surface: "#fbf3e2", text: "#40362a", accent: "#a8481c" },
  },
  noctalia: {
    path: ".config/noctalia/colors.json",
    text: json({
      mError: "#ff7088",
      mOnPrimary: "#101038",
      mOnSurface: "#f0eef8",
      mOnSurfaceVariant: "#8a8ec0",
      mOutline: "#2a2a60",
      mPrimary: "#f8e890",
      mSurface: "#0c0c28",
      mSurfaceVariant: "#1a1a3c",
    }),
    colours: { surface: "#0c0c28", text: "#f0eef8", accent: "#f8e890" },
  },
  caelestia: {
    path: ".local/state/caelestia/scheme.json",
    text: JSON.stringify({
      name: "dynamic",
      mode: "dark",
      colours: Object.fromEntries(Object.entries(MOSS).map(([key, hex]) => [camelCase(key), hex.slice(1)])),
    }),
    colours: { surface: "#1c211b", text: "#e0e4db", accent: "#a1d39a" },
  },
  "illogical-impulse": {
    path: ".local/state/quickshell/user/generated/colors.json",
    text: json(LILAC),
    colours: DMS_LIGHT,
  },
  pywal: {
    path: ".cache/wal/colors.json",
    text: json({
      wallpaper: "/home/demo/Bilder/Küste.jpg",
      special: { background: "#0f2226", foreground: "#c9dcdc", cursor: "#c9dcdc" },
      colors: { color0: "#0f2226", color1: "#3f7f86", color4: "#5CC2B8" },
    }),
    colours: { surface: "#0f2226", text: "#c9dcdc", accent: "#5cc2b8" },
  },
  stylix: {
    path: ".config/stylix/palette.json",
    text: json({
      base00: "2a2320",
      base01: "38302c",
      base03: "6a5c54",
      base04: "b8a89c",
      base05: "e8dcd0",
      base08: "f08070",
      base0A: "e8c060",
      base0D: "80b0c8",
      scheme: "Sample",
    }),
    colours: { surface: "#2a2320", text: "#e8dcd0", accent: "#80b0c8" },
  },
  hyprtoolkit: {
    path: ".config/hypr/hyprtoolkit.conf",
    text: "# Colours\n$ink = rgb(e4e0f0)\nbackground = 0xEE14121c\ntext = $ink\naccent = rgba(ff88aaff) # pink\nfont_size = 11\n",
    colours: { surface: "#14121c", text: "#e4e0f0", accent: "#ff88aa" },
  },
  matugen: {
    path: ".config/quickshell-polkit-agent/matugen.json",
    text: readFileSync(
      new URL("../../examples/matugen/quickshell-polkit-agent.json", import.meta.url),
      "utf8",
    ).replace(/\{\{colors\.(\w+)\.default\.hex\}\}/g, (_, role) => ({ ...MOSS, outline: "#8c9388" })[role]),
    colours: { surface: "#1c211b", text: "#e0e4db", accent: "#a1d39a" },
  },
};
