import QtQuick
import "../.."

// What every button shares: hover, a focus ring, and activation by mouse, keyboard or screen reader.
Rectangle {
    id: root

    required property PolkitTheme theme
    // What a screen reader calls it.
    required property string name
    property list<int> keys: [Qt.Key_Return, Qt.Key_Enter, Qt.Key_Space]

    signal activated(bool byPointer)

    color: "transparent"
    radius: theme.controlRadius
    activeFocusOnTab: true
    Keys.onPressed: event => {
        event.accepted = keys.includes(event.key);
        if (event.accepted && !event.isAutoRepeat)
            activated(false);
    }
    Accessible.role: Accessible.Button
    Accessible.name: name
    Accessible.onPressAction: activated(true)

    MouseArea {
        id: mouse

        anchors.fill: parent
        hoverEnabled: true
        cursorShape: Qt.PointingHandCursor
        onClicked: root.activated(true)
    }

    Rectangle {
        anchors.fill: parent
        radius: root.radius
        visible: mouse.containsMouse
        color: Qt.alpha(root.theme.text, mouse.pressed ? 0.16 : 0.08)
    }

    Rectangle {
        anchors.fill: parent
        anchors.margins: root.color.a > 0 ? -3 : 0
        radius: root.radius - anchors.margins
        visible: root.activeFocus
        color: "transparent"
        border.color: root.theme.accent
        border.width: 2
    }
}
