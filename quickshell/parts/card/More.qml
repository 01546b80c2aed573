import QtQuick
import "../.."
import "../controls"

// How much of the command is out of sight. Its height never changes, since the command's own height depends on it.
Row {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    // Such as "12 more lines", or empty.
    required property string text

    height: Math.ceil(theme.fontSize * 1.3)
    spacing: 10

    Label {
        id: count

        theme: root.theme
        width: Math.min(implicitWidth, root.width)
        text: root.text
        color: root.theme.warning
        sizeStep: -2
        font.weight: Font.DemiBold
        wrapMode: Text.NoWrap
        elide: Text.ElideRight
    }

    Label {
        theme: root.theme
        visible: text !== "" && count.width + root.spacing + implicitWidth <= root.width
        text: root.text && root.strings.scrollForMore
        color: root.theme.mutedText
        sizeStep: -2
        wrapMode: Text.NoWrap
    }
}
