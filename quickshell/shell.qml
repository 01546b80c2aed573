import QtQuick
import Quickshell

// The dialog on its own. The agent runs this when no other frontend is connected.
ShellRoot {
    id: root

    // Started by the agent, it ends when the agent hangs up, but not under the user's fingers.
    property bool hungUp: false
    readonly property bool done: hungUp && !dialog.shown
    readonly property var dialog: loader.item

    onDoneChanged: Qt.callLater(() => done && Qt.quit())
    Component.onCompleted: Qt.callLater(() => dialog || Qt.exit(1))

    // Qt keeps compiled QML on disk only for file URLs, and Quickshell's own are not.
    LazyLoader {
        id: loader

        active: true
        source: `file://${Quickshell.shellDir.split("/").map(encodeURIComponent).join("/")}/PolkitDialog.qml`
    }

    Connections {
        target: root.dialog?.agent ?? null
        enabled: Quickshell.env("QUICKSHELL_POLKIT_BUNDLED") === "1"

        function onDisconnected(): void {
            root.hungUp = true;
            Qt.callLater(() => root.dialog.agent.enabled = false);
        }
    }
}
