import QtQuick
import "../.."
import "../controls"
import "../text.js" as Outside

// An identity: avatar or initials, real name and login.
Item {
    id: root

    required property PolkitTheme theme
    required property var identity
    // Follows the login name.
    property string note
    readonly property string name: Outside.prose(identity?.real_name || identity?.name)
    readonly property string login: identity?.real_name && identity.real_name !== identity.name ? Outside.visible(identity.name) : ""

    implicitHeight: Math.max(avatar.height, names.height)

    Rectangle {
        id: avatar

        anchors.left: parent.left
        anchors.verticalCenter: parent.verticalCenter
        width: root.theme.fontSize + 24
        height: width
        radius: width / 2
        color: Qt.alpha(root.theme.accent, 0.2)

        Label {
            theme: root.theme
            anchors.centerIn: parent
            text: Outside.initials(root.name)
            color: root.theme.link
            font.weight: Font.DemiBold
            Accessible.ignored: true
        }

        Image {
            anchors.fill: parent
            source: root.identity?.avatar ? Outside.fileUrl(root.identity.avatar) : ""
            sourceSize: Qt.size(width * 2, height * 2)
            fillMode: Image.PreserveAspectCrop
            asynchronous: true
            visible: status === Image.Ready
            clip: true

            // A ring over the corners: a true mask needs shaders, which the software renderer lacks.
            Rectangle {
                anchors.fill: parent
                anchors.margins: -border.width
                radius: width / 2
                color: "transparent"
                border.color: root.theme.surface
                border.width: avatar.width / 4 + 1
            }
        }
    }

    Column {
        id: names

        anchors.right: parent.right
        width: parent.width - avatar.width - 12
        anchors.verticalCenter: parent.verticalCenter

        Label {
            theme: root.theme
            width: parent.width
            text: root.name
            font.weight: Font.DemiBold
            maximumLineCount: 2
            elide: Text.ElideRight
        }

        Label {
            theme: root.theme
            width: parent.width
            visible: text !== ""
            text: [root.login, root.note].filter(Boolean).join(" · ")
            color: root.theme.mutedText
            sizeStep: -2
        }
    }
}
