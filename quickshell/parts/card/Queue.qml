import QtQuick
import "../.."
import "../controls"

// How many requests wait behind this one, and the link that dismisses them all.
Item {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property int waiting

    readonly property string text: waiting > 0 ? strings.counted(strings.moreWaiting, waiting) : ""
    readonly property bool stacked: count.implicitWidth + link.implicitWidth > width

    signal dismissed

    visible: waiting > 0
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
        name: root.strings.dismissAll
        onActivated: root.dismissed()
    }
}
