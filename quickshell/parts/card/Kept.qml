import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// For how long polkit is expected to keep the authorization, and the check box that has it revoked at once.
Item {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Request request
    // Whether the text has three small lines at most, with the check box beside them.
    property bool compact: false

    readonly property string text: Outside.prose(request.summary.keptText)
    readonly property bool forget: request.summary.forget

    signal toggled

    implicitHeight: compact ? Math.max(label.height, choice.height) : label.height + 2 + choice.height

    Glyph {
        id: clock

        anchors.left: parent.left
        anchors.leftMargin: 4
        y: label.y + 1
        name: root.visible ? "clock" : ""
        color: root.theme.mutedText
        size: root.theme.fontSize + 2
    }

    Label {
        id: label

        theme: root.theme
        anchors.left: clock.right
        anchors.leftMargin: 8
        width: root.width - clock.width - 12 - (root.compact ? choice.width : 0)
        text: root.text
        color: root.forget ? root.theme.mutedText : root.theme.text
        sizeStep: root.compact ? -2 : -1
        maximumLineCount: root.compact ? 3 : 6
        elide: Text.ElideRight
    }

    Pressable {
        id: choice

        theme: root.theme
        anchors.left: parent.left
        anchors.leftMargin: root.compact ? root.width - width : 0
        y: (root.height - height) / (root.compact ? 2 : 1)
        width: Math.min(caption.implicitWidth + box.width + 21, root.width * (root.compact ? 0.45 : 1))
        height: Math.max(root.theme.fontSize + 12, caption.height)
        name: root.strings.forget
        onActivated: root.toggled()
        Accessible.role: Accessible.CheckBox
        Accessible.checkable: true
        Accessible.checked: root.forget

        Glyph {
            id: box

            anchors.left: parent.left
            anchors.leftMargin: 4
            anchors.verticalCenter: parent.verticalCenter
            name: {
                if (!root.visible)
                    return "";
                return root.forget ? "ticked" : "unticked";
            }
            color: root.theme.link
            size: clock.size
        }

        Label {
            id: caption

            theme: root.theme
            anchors.left: box.right
            anchors.leftMargin: 8
            anchors.verticalCenter: parent.verticalCenter
            width: choice.width - box.width - 20
            text: choice.name
            color: root.theme.link
            sizeStep: -1
            Accessible.ignored: true
        }
    }
}
