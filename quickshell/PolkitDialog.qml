pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import Quickshell.Wayland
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
    readonly property Item card: card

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
        id: card

        theme: root.theme
        strings: root.strings
        conversation: conversation
        room: root.isWayland && parent ? parent.height - 24 : 600
        anchors.centerIn: parent
        width: root.isWayland && parent ? Math.min(implicitWidth, Math.max(380, parent.width - 24)) : implicitWidth
        // The last resort on a small screen.
        scale: parent?.height > 0 ? Math.min(1, parent.height / height, parent.width / width) : 1
        radius: root.isWayland ? root.theme.radius : 0
    }

    LazyLoader {
        active: root.isWayland

        // With no `screen`, the compositor picks the focused one.
        PanelWindow { // qmllint disable uncreatable-type
            id: overlay

            property bool reopening: false

            visible: root.shown && !reopening
            color: root.theme.scrim
            exclusionMode: ExclusionMode.Ignore
            anchors.left: true
            anchors.right: true
            anchors.top: true
            anchors.bottom: true
            WlrLayershell.namespace: "quickshell-polkit"
            WlrLayershell.layer: WlrLayer.Overlay
            WlrLayershell.keyboardFocus: WlrKeyboardFocus.Exclusive
            onBackingWindowVisibleChanged: backingWindowVisible && card.takeFocus()
            // The compositor closes it when its monitor is unplugged.
            onClosed: reopening = true
            Component.onCompleted: card.parent = contentItem

            Timer {
                running: overlay.reopening
                interval: 50
                onTriggered: overlay.reopening = false
            }
        }
    }

    LazyLoader {
        active: !root.isWayland && root.shown

        FloatingWindow {
            title: root.strings.title
            color: root.theme.surface
            implicitWidth: card.width
            implicitHeight: card.height
            // A fixed size also tells a tiling window manager to float it.
            minimumSize: Qt.size(card.width, card.height)
            maximumSize: minimumSize
            onClosed: conversation.dismiss()
            Component.onCompleted: {
                card.parent = contentItem;
                card.takeFocus();
            }
        }
    }
}
