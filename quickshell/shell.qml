import QtQuick
import Quickshell

// The dialog on its own. The agent runs this when no other frontend is connected.
ShellRoot {
    id: root

    // Started by the agent, it ends when the agent hangs up, but not under the user's fingers.
    property bool hungUp: false
    readonly property bool done: hungUp && !dialog.shown

    onDoneChanged: Qt.callLater(() => done && Qt.quit())

    PolkitDialog {
        id: dialog
    }

    Connections {
        target: dialog.agent
        enabled: Quickshell.env("QUICKSHELL_POLKIT_BUNDLED") === "1"

        function onDisconnected(): void {
            root.hungUp = true;
            Qt.callLater(() => dialog.agent.enabled = false);
        }
    }
}
