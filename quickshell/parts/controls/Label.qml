import QtQuick
import "../.."

// The only Text that the dialog uses. Its format is plain, since by default Text would take outside text for markup.
Text {
    required property PolkitTheme theme
    // Pixels above or below the theme's size.
    property int sizeStep: 0

    textFormat: Text.PlainText
    wrapMode: Text.Wrap
    // An explicit alignment follows the layout's direction. The default would follow the direction of each text.
    horizontalAlignment: Text.AlignLeft
    color: theme.text
    font.family: theme.fontFamily
    font.pixelSize: theme.fontSize + sizeStep
    Accessible.role: Accessible.StaticText
    Accessible.name: text
}
