import QtQuick
import "parts/theme"
import "parts/theme/palette.js" as Colours

// The look of PolkitDialog and PolkitIndicator. It follows the desktop and config.toml, and keeps its colours
// readable. What you set here is taken as it is, and the rest adapts to it.
QtObject {
    id: root

    // Your shell's colours, by the names below, in place of a palette on disk. They are adjusted for contrast.
    property var palette: null

    // Picks the colours. It follows the desktop, and is dark where that does not say.
    property bool dark: desktop.wantsDark ?? Application.styleHints.colorScheme !== Qt.ColorScheme.Light
    // Raises the contrast of text and controls to 7:1.
    property bool highContrast: desktop.asked.highContrast ?? desktop.portal.highContrast ?? false
    // Keeps the spinner and the field still.
    property bool reducedMotion: desktop.asked.reducedMotion ?? desktop.portal.reducedMotion ?? false

    // The card.
    property color surface: Colours.surface(root, desktop.chosen)
    // The command's box, notices and plain buttons.
    property color raised: Colours.colour("raised", root, desktop.chosen)
    // The input field.
    property color field: Colours.colour("field", root, desktop.chosen)
    property color border: Colours.colour("border", root, desktop.chosen)
    property color text: Colours.colour("text", root, desktop.chosen)
    // Captions and labels.
    property color mutedText: Colours.colour("mutedText", root, desktop.chosen)
    // The main button, the focus ring and icons.
    property color accent: Colours.colour("accent", root, desktop.chosen)
    // Text on the accent colour.
    property color accentText: Colours.colour("accentText", root, desktop.chosen)
    // Text in the accent colour, which needs more contrast than a button does.
    property color link: Colours.colour("link", root, desktop.chosen)
    property color error: Colours.colour("error", root, desktop.chosen)
    property color warning: Colours.colour("warning", root, desktop.chosen)
    // Covers the screen behind the card.
    property color scrim: desktop.asked.scrim ?? (dark ? "#8c000000" : "#59000000")

    property string fontFamily: desktop.asked.fontFamily ?? Application.font.family
    // For commands and ids.
    property string monoFamily: desktop.asked.monoFamily ?? "monospace"
    // Of body text, in pixels. The other sizes follow it.
    property int fontSize: desktop.asked.fontSize ?? 14

    // Of the card.
    property real radius: desktop.asked.radius ?? 18
    // Of buttons, boxes and the field.
    property real controlRadius: desktop.asked.controlRadius ?? 9
    // Of the card's outline, in pixels, from 0 to 16.
    property real borderWidth: desktop.asked.borderWidth ?? 1
    // Of the card, in pixels. It is drawn no wider than the screen, and no narrower than its text needs.
    property real width: desktop.asked.width ?? fontSize * 35
    // Where the card is on the screen: "center", "top", "bottom", "left", "right", or a corner such as "top-right".
    property string position: desktop.asked.position ?? "center"

    // Internal.
    readonly property Appearance desktop: Appearance {
        own: root.palette
        dark: root.dark
    }
}
