import QtQuick
import ".."

// An icon and a sentence: a cue, a question, a warning or an error.
Rectangle {
    id: root

    required property PolkitTheme theme
    required property string text
    required property string glyph
    required property color tint
    // On a tinted panel with a large icon, where it is the main thing to read.
    property bool prominent: false
    readonly property int padding: prominent ? 14 : 0

    visible: text !== ""
    implicitHeight: Math.max(icon.height, label.height) + padding * 2
    radius: theme.controlRadius
    color: prominent ? Qt.alpha(tint, 0.13) : "transparent"
    Accessible.role: Accessible.AlertMessage
    Accessible.name: text

    Glyph {
        id: icon

        x: root.padding
        anchors.verticalCenter: parent.verticalCenter
        name: root.glyph
        color: root.tint
        size: root.prominent ? 32 : 16
    }

    Label {
        id: label

        theme: root.theme
        x: icon.x + icon.width + (root.prominent ? 12 : 7)
        width: root.width - x - root.padding
        anchors.verticalCenter: parent.verticalCenter
        text: root.text
        color: root.prominent ? root.theme.text : root.tint
        sizeStep: root.prominent ? 0 : -1
        clip: true
    }
}
