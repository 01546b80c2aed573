import QtQuick

// The look of PolkitDialog and PolkitIndicator. Bind any of it to your shell's theme.
QtObject {
    // Picks the default colours. It follows the system, and is dark where the system does not say.
    property bool dark: Application.styleHints.colorScheme !== Qt.ColorScheme.Light

    // The card.
    property color surface: dark ? "#1d2029" : "#ffffff"
    // The command's box, notices and plain buttons.
    property color raised: dark ? "#292d3a" : "#eff1f6"
    // The input field.
    property color field: dark ? "#14161d" : "#ffffff"
    property color border: dark ? "#3d4254" : "#ccd1de"
    property color text: dark ? "#eef0f6" : "#1a1d27"
    // Captions and labels.
    property color mutedText: dark ? "#a6adc0" : "#586075"
    // The main button, the focus ring and icons.
    property color accent: dark ? "#86abff" : "#2c5bd8"
    // Text on the accent colour.
    property color accentText: dark ? "#0e1426" : "#ffffff"
    property color error: dark ? "#ff9494" : "#bd2430"
    property color warning: dark ? "#f4c65c" : "#8a5a00"
    // Covers the screen behind the card.
    property color scrim: dark ? "#8c000000" : "#59000000"

    property string fontFamily: Application.font.family
    // For commands and ids.
    property string monoFamily: "monospace"
    // Of body text, in pixels. The other sizes follow it.
    property int fontSize: 14

    // Of the card.
    property real radius: 18
    // Of buttons, boxes and the field.
    property real controlRadius: 9
}
