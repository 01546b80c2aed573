pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"

// A line at the card's foot, with the link that acts on it. It is built only while it has a text.
Loader {
    id: root

    required property PolkitTheme theme
    required property string text
    required property string linkText

    signal activated

    active: text !== ""
    visible: active
    sourceComponent: Item {
        id: line

        readonly property bool stacked: count.implicitWidth + link.implicitWidth > width

        implicitHeight: link.y + link.height

        Rectangle {
            width: line.width
            height: 1
            color: root.theme.border
        }

        Label {
            id: count

            theme: root.theme
            width: line.width
            y: line.stacked ? 12 : link.y + (link.height - height) / 2
            text: root.text
            color: root.theme.mutedText
            sizeStep: -1
        }

        Button {
            id: link

            theme: root.theme
            anchors.right: parent.right
            anchors.rightMargin: -8
            y: 12 + (line.stacked ? count.height : 0)
            widthLimit: line.width
            kind: Button.Link
            name: root.linkText
            onActivated: root.activated()
        }
    }
}
