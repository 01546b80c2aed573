.pragma library
.import "contrast.js" as Contrast

// Picks each of PolkitTheme's colours, and adjusts it until it has enough contrast with the theme's other colours,
// including those that the user's QML has set.

const DARK = {
    surface: "#1d2029", raised: "#292d3a", field: "#14161d", border: "#696f85",
    text: "#eef0f6", mutedText: "#a6adc0", accent: "#86abff", accentText: "#0e1426", error: "#ff9494", warning: "#f4c65c"
};
const LIGHT = {
    surface: "#ffffff", raised: "#eff1f6", field: "#ffffff", border: "#8b92a5",
    text: "#1a1d27", mutedText: "#586075", accent: "#2c5bd8", accentText: "#ffffff", error: "#bd2430", warning: "#7a4f00"
};

// The opacities of the tints that lie under text: on a control under the pointer, and on a chip or an avatar.
const HOVER = 0.08;
const TINT = 0.2;

// A palette from QML, as the agent would give it: opaque, and without what is no colour.
function normalised(palette) {
    const colours = {};
    for (const role of Object.keys(DARK).filter(role => palette[role])) {
        try {
            colours[role] = Contrast.opaque(Qt.color(String(palette[role])));
        } catch (error) {
            console.warn(`PolkitTheme: palette.${role} is not a colour`);
        }
    }
    return colours;
}

// Whether the theme is dark, or undefined where nothing says. `asked` is the [theme] table.
function wantsDark(asked, palettes, portal) {
    const surface = asked.surface ?? palettes[0]?.surface;
    return asked.dark ?? (surface ? Contrast.isDark(surface) : portal.dark);
}

// The colours to start from. A palette of the other scheme gives only its accent.
function choose(dark, asked, palettes, portal) {
    const fits = palettes.find(palette => !palette.surface || Contrast.isDark(palette.surface) === dark);
    const found = fits ?? { accent: palettes[0]?.accent };
    const chosen = Object.assign({}, found, { accent: found.accent ?? portal.accent }, asked);
    // Where [theme] replaces the accent or the surface, the palette's colours that were made to go with it are dropped.
    for (const role of [].concat(asked.accent ? "accentText" : [], asked.surface ? ["raised", "field", "border"] : []))
        chosen[role] = asked[role];
    return chosen;
}

// A mid-tone leaves no room for text, tints and an accent, so a fill is moved off it.
function fill(colour, dark, highContrast) {
    const seen = Contrast.over(colour, (dark ? DARK : LIGHT).surface);
    const adjusted = Contrast.adjust(seen, [dark ? "#ffffff" : "#000000"], highContrast ? 15 : 9, !dark);
    return adjusted === seen ? colour : adjusted;
}

function surface(theme, chosen) {
    const start = chosen?.surface ?? (theme.dark ? DARK : LIGHT).surface;
    return fill(start, Contrast.isDark(Contrast.over(start, (theme.dark ? DARK : LIGHT).surface)), theme.highContrast);
}

// The facts that follow from the card's colour, which every rule below needs.
function backgroundOf(theme) {
    const card = Contrast.over(theme.surface, (theme.dark ? DARK : LIGHT).surface);
    const dark = Contrast.isDark(card);
    const stock = dark ? DARK : LIGHT;
    return {
        card,
        dark,
        stock,
        // The other defaults were made for the default card.
        plain: card === stock.surface,
        forText: theme.highContrast ? 7 : 4.5,
        forControls: theme.highContrast ? 7 : 3,
        // No text is readable on both a dark and a light fill. If the user has set such a pair, the card's colour decides.
        fills: () => [card, Contrast.over(theme.raised, card), Contrast.over(theme.field, card)]
            .filter(seen => Contrast.isDark(seen) === dark),
        hovered: below => Contrast.mix(below, theme.text, HOVER)
    };
}

// Text in a colour of its own, which in a chip lies on a tint of that colour.
function tinted(start, { card, dark, fills, forText, hovered }) {
    const others = fills();
    return Contrast.adjust(start, candidate => others.concat(hovered(Contrast.mix(card, candidate, TINT))), forText, dark);
}

// White or black, whichever reads on the accent with and without the pointer over it.
function textColourOn(accent, { forText, hovered }) {
    return ["#ffffff", "#000000"].find(textColour => [accent, hovered(accent)].every(below => Contrast.ratio(textColour, below) >= forText));
}

// Each takes the colour that was chosen, if any, the background and the theme.
const RULES = {
    raised(chosen, { card, dark, stock, plain }, theme) {
        return fill(chosen ?? (plain ? stock.raised : Contrast.mix(card, dark ? "#ffffff" : "#000000", 0.07)), dark, theme.highContrast);
    },
    field(chosen, { card, dark, stock, plain }, theme) {
        return fill(chosen ?? (plain ? stock.field : Contrast.mix(card, dark ? "#000000" : "#ffffff", 0.3)), dark, theme.highContrast);
    },
    border(chosen, { card, dark, stock, plain, forControls }) {
        return Contrast.adjust(chosen ?? (plain ? stock.border : card), [card], forControls, dark);
    },
    text(chosen, { card, dark, stock, fills, forText }) {
        // No tint is stronger than one of white or black.
        const tint = (below, share) => Contrast.mix(below, dark ? "#ffffff" : "#000000", share);
        return Contrast.adjust(chosen ?? stock.text, fills().map(below => tint(below, HOVER)).concat(tint(card, TINT)), forText, dark);
    },
    mutedText(chosen, { card, dark, stock, plain, fills, forText, hovered }, theme) {
        return Contrast.adjust(chosen ?? (plain ? stock.mutedText : Contrast.mix(theme.text, card, 0.28)),
            fills().concat(hovered(card)), forText, dark);
    },
    // The accent's contrast with `raised` is what tells Allow from Deny for someone who is colour-blind.
    accent(chosen, background) {
        const { dark, stock, fills, forText, forControls } = background;
        const accent = Contrast.adjust(chosen ?? stock.accent, fills(), forControls, dark);
        return textColourOn(accent, background) ? accent : Contrast.adjust(accent, [dark ? "#000000" : "#ffffff"], forText + 0.1, dark);
    },
    accentText(chosen, background, theme) {
        const accent = Contrast.over(theme.accent, background.card);
        const textColour = textColourOn(accent, background) ?? (Contrast.isDark(accent) ? "#ffffff" : "#000000");
        const start = chosen ?? (accent === background.stock.accent ? background.stock.accentText : textColour);
        const lighter = textColour === "#ffffff";
        // A dark colour that had to become light, or the reverse, would end as a grey that only just passes.
        return Contrast.isDark(start) === lighter ? textColour : Contrast.adjust(start, [accent, background.hovered(accent)], background.forText, lighter);
    },
    link(chosen, background, theme) {
        return tinted(chosen ?? Contrast.opaque(theme.accent), background);
    },
    error(chosen, { dark, stock, fills, forText }) {
        return Contrast.adjust(chosen ?? stock.error, fills(), forText, dark);
    },
    warning(chosen, background) {
        return tinted(chosen ?? background.stock.warning, background);
    }
};

function colour(role, theme, chosen) {
    return chosen ? RULES[role](chosen[role], backgroundOf(theme), theme) : DARK[role] ?? DARK.accent;
}
