pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import "parts"

// The authentication dialog. `PolkitDialog {}` is all that a shell needs.
Scope {
    id: root

    // The connection to the agent. Set it to share one with the rest of your shell.
    property PolkitAgent agent: ownAgent
    // Colours, fonts and radii.
    property PolkitTheme theme: PolkitTheme {}
    // The dialog's own words.
    property PolkitStrings strings: PolkitStrings {}
    // Whether the dialog is on screen.
    readonly property bool shown: conversation.request !== null
    // The item that is drawn, for effects or a look at its size.
    readonly property Item card: face

    readonly property bool isWayland: Qt.platform.pluginName.startsWith("wayland")

    PolkitAgent {
        id: ownAgent

        enabled: root.agent === ownAgent
    }

    Conversation {
        id: conversation

        agent: root.agent
    }

    // Built once, ahead of the first request, and lent to whichever window there is.
    Card {
        id: face

        theme: root.theme
        strings: root.strings
        conversation: conversation
        room: root.isWayland && parent ? parent.height - 24 : 600
        anchors.centerIn: parent
        // The last resort on a small screen.
        scale: parent?.height > 0 ? Math.min(1, parent.height / height, Screen.width / width) : 1
        radius: root.isWayland ? root.theme.radius : 0
    }

    LazyLoader {
        active: root.isWayland

        Overlay {
            card: face
            shown: root.shown
        }
    }

    LazyLoader {
        active: !root.isWayland && root.shown

        FloatingWindow {
            title: root.strings.title
            color: root.theme.surface
            implicitWidth: face.width
            implicitHeight: face.height
            // A fixed size also tells a tiling window manager to float it.
            minimumSize: Qt.size(face.width, face.height)
            maximumSize: minimumSize
            onClosed: conversation.dismiss()
            Component.onCompleted: {
                face.parent = contentItem;
                face.takeFocus();
            }
        }
    }
}
