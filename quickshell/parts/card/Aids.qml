pragma ComponentBehavior: Bound

import QtQuick
import "../controls"

// The parts of the card that its first frame does not need: speech, the keyboard layout, and the ways back to a
// dialog that has released the keyboard.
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

    // This button is all that shows while the card is collapsed to a strip.
    Button {
        theme: root.card.theme
        anchors.fill: parent
        radius: root.card.radius
        visible: root.card.collapsed
        kind: Button.Link
        name: root.card.strings.resume
        onActivated: root.card.window.released = false
    }
}
