import QtQuick
import Quickshell

// The dialog on its own. The agent runs this when no other frontend is connected.
ShellRoot {
    PolkitDialog {
        id: dialog
    }

    Connections {
        target: dialog.agent
        // Started by the agent, it must not outlive it.
        enabled: Quickshell.env("QUICKSHELL_POLKIT_BUNDLED") === "1"

        function onDisconnected(): void {
            Qt.quit();
        }
    }
}
