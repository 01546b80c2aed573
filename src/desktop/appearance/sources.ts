import type { PaletteName } from "../../base/config/theme.ts";

/** The colours of PolkitTheme.qml that a source may give. The theme derives those that it lacks. */
export const ROLES = [
  "surface",
  "raised",
  "field",
  "border",
  "text",
  "mutedText",
  "accent",
  "accentText",
  "error",
  "warning",
] as const;

export type Role = (typeof ROLES)[number];

export interface Source {
  /** They may start with `~`, or with a folder's name from places.ts. */
  paths: string[];
  format: "json" | "toml" | "hyprlang";
  /** Each role's key, dotted where it is nested. Of a list, the first that is present counts. */
  roles: Partial<Record<Role, string | string[]>>;
  /** Where the roles are, in a file that has both schemes, and the JSON flag that says which is in use. */
  schemes?: { dark: string; light: string; flagPath: string; lightFlag: string };
  /** Where the roles are, in a file that has one. */
  under?: string;
  /** The program's own values, for a file that may leave keys out. */
  defaults?: Partial<Record<Role, string>>;
}

const MATERIAL = {
  surface: ["surface_container", "surface"],
  raised: "surface_container_highest",
  field: "surface_container_lowest",
  border: "outline_variant",
  text: "on_surface",
  mutedText: "on_surface_variant",
  accent: "primary",
  accentText: "on_primary",
  error: "error",
};

export const SOURCES: Record<PaletteName, Source> = {
  dms: {
    paths: ["CACHE/DankMaterialShell/dms-colors.json"],
    format: "json",
    roles: MATERIAL,
    schemes: {
      dark: "colors.dark",
      light: "colors.light",
      flagPath: "STATE/DankMaterialShell/session.json",
      lightFlag: "isLightMode",
    },
  },
  omarchy: {
    // Versions 4 and 3. Neither heeds the XDG variables.
    paths: [
      "~/.local/state/omarchy/current/theme/colors.toml",
      "~/.config/omarchy/current/theme/colors.toml",
    ],
    format: "toml",
    roles: {
      surface: "background",
      raised: "lighter_background",
      field: "dark_background",
      text: "foreground",
      accent: ["accent", "blue", "color4"],
      error: ["red", "color1"],
      warning: ["yellow", "color3"],
    },
  },
  noctalia: {
    paths: ["NOCTALIA/colors.json"],
    format: "json",
    roles: {
      surface: "mSurface",
      raised: "mSurfaceVariant",
      border: "mOutline",
      text: "mOnSurface",
      mutedText: "mOnSurfaceVariant",
      accent: "mPrimary",
      accentText: "mOnPrimary",
      error: "mError",
    },
  },
  caelestia: {
    paths: ["STATE/caelestia/scheme.json"],
    format: "json",
    under: "colours",
    roles: {
      surface: ["surfaceContainer", "surface"],
      raised: "surfaceContainerHighest",
      field: "surfaceContainerLowest",
      border: "outlineVariant",
      text: "onSurface",
      mutedText: "onSurfaceVariant",
      accent: "primary",
      accentText: "onPrimary",
      error: "error",
    },
  },
  "illogical-impulse": {
    // Its matugen set-up writes the second, whatever XDG_STATE_HOME says.
    paths: [
      "STATE/quickshell/user/generated/colors.json",
      "~/.local/state/quickshell/user/generated/colors.json",
    ],
    format: "json",
    roles: MATERIAL,
  },
  pywal: {
    paths: ["PYWAL/colors.json"],
    format: "json",
    // Its "red" and "yellow" are any two hues of the wallpaper, so they can't mark an error.
    roles: { surface: "special.background", text: "special.foreground", accent: "colors.color4" },
  },
  stylix: {
    // From Home Manager, and from NixOS.
    paths: ["CONFIG/stylix/palette.json", "/etc/stylix/palette.json"],
    format: "json",
    roles: {
      surface: "base00",
      raised: "base01",
      border: "base03",
      mutedText: "base04",
      text: "base05",
      error: "base08",
      warning: "base0A",
      accent: "base0D",
    },
  },
  hyprtoolkit: {
    paths: ["CONFIG/hypr/hyprtoolkit.conf"],
    format: "hyprlang",
    roles: { surface: "background", raised: "alternate_base", field: "base", text: "text", accent: "accent" },
    defaults: { surface: "#181818", text: "#dadada", accent: "#00ffcc" },
  },
  matugen: {
    // What examples/matugen writes.
    paths: ["CONFIG/quickshell-polkit-agent/matugen.json"],
    format: "json",
    roles: Object.fromEntries(ROLES.map((role) => [role, role])),
  },
};
