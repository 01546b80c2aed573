import QtQuick
import "../.."

// The only Text that the dialog uses. It is plain: left alone, Text would guess at markup.
Text {
    required property PolkitTheme theme
    // Pixels above or below the theme's size.
    property int sizeStep: 0

    textFormat: Text.PlainText
    wrapMode: Text.Wrap
    // Set, so that it follows the layout's direction and not that of each text.
    horizontalAlignment: Text.AlignLeft
    color: theme.text
    font.family: theme.fontFamily
    font.pixelSize: theme.fontSize + sizeStep
    Accessible.role: Accessible.StaticText
    Accessible.name: text
}
