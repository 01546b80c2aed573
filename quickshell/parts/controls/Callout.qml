import QtQuick
import "../.."

// An icon and a sentence: a cue, a question, a warning or an error.
Rectangle {
    id: root

    required property PolkitTheme theme
    required property string text
    required property string glyph
    required property color tint
    // On a tinted panel with a large icon, where it is the main thing to read.
    property bool prominent: false
    // Whether a click on it does something.
    property bool link: false
    readonly property real lineHeight: Math.max(icon.height, label.height / Math.max(1, label.lineCount))
    readonly property int padding: prominent ? 14 : 0

    visible: text !== ""
    implicitHeight: Math.max(icon.height, label.height) + padding * 2
    radius: theme.controlRadius
    color: prominent ? Qt.alpha(tint, 0.13) : "transparent"
    Accessible.role: Accessible.AlertMessage
    Accessible.name: text

    Glyph {
        id: icon

        anchors.left: parent.left
        anchors.leftMargin: root.padding
        anchors.verticalCenter: parent.verticalCenter
        name: root.text ? root.glyph : ""
        color: root.tint
        size: root.prominent ? 32 : root.theme.fontSize + 2
    }

    Label {
        id: label

        theme: root.theme
        anchors.left: icon.right
        anchors.leftMargin: root.prominent ? 12 : 7
        width: root.width - icon.width - anchors.leftMargin - root.padding * 2
        anchors.verticalCenter: parent.verticalCenter
        text: root.text
        color: {
            if (root.link)
                return root.theme.link;
            return root.prominent ? root.theme.text : root.tint;
        }
        sizeStep: root.prominent ? 0 : -1
        clip: true
    }
}
