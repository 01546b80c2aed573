pragma ComponentBehavior: Bound

import QtQuick
import "../controls"

// What the card can do without in its first frame.
Item {
    id: root

    required property Card card

    Announcer {
        card: root.card
    }

    Loader {
        active: root.card.window.seen
        sourceComponent: KeyboardLayout {
            hyprland: root.card.conversation.hyprland
            onNameChanged: root.card.layout = name
        }
        onActiveChanged: root.card.layout = ""
    }

    Loader {
        active: root.card.window.released
        sourceComponent: WayBack {
            theme: root.card.theme
            strings: root.card.strings
            onResumed: root.card.window.released = false
        }
    }

    // Nothing in the card can be answered until it has the keyboard again.
    MouseArea {
        anchors.fill: parent
        visible: root.card.window.released
        onClicked: root.card.window.released = false
    }

    // All that is left of the card while it stands aside.
    Button {
        theme: root.card.theme
        anchors.fill: parent
        radius: root.card.radius
        visible: root.card.aside
        kind: Button.Link
        name: root.card.strings.resume
        onActivated: root.card.window.released = false
    }
}
