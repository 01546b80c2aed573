// WCAG 2's contrast for each pair of colours that the QML draws. It shares no code with the mending.
export const COLOURS =
  "surface raised field border text mutedText accent accentText link error warning".split(" ");

const rgb = (hex) => [...Buffer.from(hex.slice(1), "hex")];
const tinted = (below, above, alpha) =>
  below.map((value, at) => Math.round(value * (1 - alpha) + above[at] * alpha));

function luminance(channels) {
  const [r, g, b] = channels
    .map((value) => value / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

/** The pairs that fall short: of 4.5:1 for text and 3:1 for controls, or of 7:1 with high contrast. */
export function shortfalls(theme) {
  const is = Object.fromEntries(COLOURS.map((role) => [role, rgb(theme[role])]));
  for (const role of ["surface", "raised", "accent"]) is[`hovered ${role}`] = tinted(is[role], is.text, 0.08);
  for (const role of ["link", "warning"]) is[`${role} chip`] = tinted(is.surface, is[role], 0.16);
  for (const role of ["accent", "error"]) is[`${role} callout`] = tinted(is.surface, is[role], 0.13);
  const fills = ["surface", "raised", "field"];
  const chips = ["link chip", "warning chip"];
  const [forText, forControls] = theme.highContrast ? [7, 7] : [4.5, 3];
  return [
    [
      "text",
      forText,
      [...fills, ...chips, "hovered surface", "hovered raised", "accent callout", "error callout"],
    ],
    ["mutedText", forText, [...fills, "hovered surface"]],
    ["accentText", forText, ["accent", "hovered accent"]],
    ["link", forText, [...fills, "hovered surface", "link chip"]],
    ["warning", forText, [...fills, "warning chip"]],
    ["error", forText, fills],
    ["border", forControls, ["surface"]],
    ["accent", forControls, fills],
  ].flatMap(([role, least, grounds]) =>
    grounds.flatMap((ground) => {
      const [low, high] = [is[role], is[ground]].map(luminance).sort((a, b) => a - b);
      const ratio = (high + 0.05) / (low + 0.05);
      return ratio >= least ? [] : `${role} on ${ground}: ${ratio.toFixed(2)}`;
    }),
  );
}
