import QtQuick
import Quickshell
import "parts/card"

// The authentication dialog. `PolkitDialog {}` is all that a shell needs.
Scope {
    id: root

    // The connection to the agent. Set it to share one with the rest of your shell.
    property PolkitAgent agent: ownAgent
    // Colours, fonts, sizes and the card's position.
    property PolkitTheme theme: PolkitTheme {}
    // The dialog's own words.
    property PolkitStrings strings: PolkitStrings {}
    // Whether the dialog is on screen.
    readonly property bool shown: host.request !== null
    // The item that is drawn, for effects or a look at its size.
    readonly property Item card: face

    readonly property bool isWayland: Qt.platform.pluginName.startsWith("wayland")

    PolkitAgent {
        id: ownAgent

        enabled: root.agent === ownAgent
    }

    PolkitWindow {
        id: host

        agent: root.agent
        field: face.input
        scrim: root.theme.scrim
        position: root.theme.position
        title: root.strings.title
        language: root.strings.language
        errorMs: 8000

        Card {
            id: face

            theme: root.theme
            strings: root.strings
            window: host
        }
    }
}
