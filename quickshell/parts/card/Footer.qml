import QtQuick
import "../.."
import "../controls"

// A line at the card's foot, with the link that acts on it. It is hidden while it has no text.
Item {
    id: root

    required property PolkitTheme theme
    required property string text
    required property string linkText

    readonly property bool stacked: count.implicitWidth + link.implicitWidth > width

    signal activated

    visible: text !== ""
    implicitHeight: link.y + link.height

    Rectangle {
        width: root.width
        height: 1
        color: root.theme.border
    }

    Label {
        id: count

        theme: root.theme
        width: root.width
        y: root.stacked ? 12 : link.y + (link.height - height) / 2
        text: root.text
        color: root.theme.mutedText
        sizeStep: -1
    }

    Button {
        id: link

        theme: root.theme
        anchors.right: parent.right
        anchors.rightMargin: -8
        y: 12 + (root.stacked ? count.height : 0)
        widthLimit: root.width
        kind: Button.Link
        name: root.linkText
        onActivated: root.activated()
    }
}
