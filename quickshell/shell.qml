import QtQuick
import Quickshell

// The dialog on its own. The agent runs this file when no other frontend is connected.
ShellRoot {
    id: root

    readonly property var dialog: loader.item
    // False when a user runs this file by hand. It then keeps running, and reconnects like any other shell.
    readonly property bool startedByAgent: Quickshell.env("QUICKSHELL_POLKIT_BUNDLED") === "1"
    readonly property bool shown: dialog?.shown ?? false
    readonly property bool hasRequest: Boolean(dialog?.agent.request)
    readonly property bool busy: startedByAgent && (shown || hasRequest)
    property bool hasConnected: false
    property bool hungUp: false
    // After a hang-up the window stays for as long as it drops keystrokes, which would otherwise reach the window behind.
    readonly property bool done: hungUp && !shown

    // Qt keeps compiled QML on disk only for file URLs, and Quickshell's own URLs have another scheme.
    function urlOf(file: string): string {
        return `file://${Quickshell.shellDir.split("/").map(encodeURIComponent).join("/")}/${file}`;
    }

    // The agent reads these lines, and replaces a busy dialog that stops printing them.
    function beat(): void {
        console.info(`heartbeat ${busy ? "busy" : "idle"}`);
    }

    function fail(reason: string): void {
        console.error(reason);
        Qt.exit(1);
    }

    onBusyChanged: {
        if (busy)
            heart.interval = 50;
        else
            beat();
    }
    onDoneChanged: Qt.callLater(() => done && Qt.quit())
    Component.onCompleted: Qt.callLater(() => (dialog && preload.item) || Qt.exit(1))

    LazyLoader {
        id: loader

        active: true
        source: root.urlOf("PolkitDialog.qml")
    }

    LazyLoader {
        id: preload

        active: true
        source: root.urlOf("parts/Preload.qml")
    }

    Connections {
        target: root.dialog?.agent ?? null
        enabled: root.startedByAgent

        function onConnected(): void {
            root.hasConnected = true;
        }

        function onDisconnected(): void {
            root.hungUp = true;
            Qt.callLater(() => root.dialog.agent.enabled = false);
        }
    }

    // The first beat comes a moment late, since waking the agent would hold up the first frame.
    Timer {
        id: heart

        running: root.busy
        repeat: true
        onTriggered: {
            interval = 1000;
            root.beat();
        }
    }

    // If a script has failed, the caller would wait with nothing on screen.
    Timer {
        running: root.startedByAgent && root.hasRequest && root.dialog.agent.dialogWanted && !root.shown
        interval: 1000
        onTriggered: root.fail("The dialog could not show a request.")
    }

    // An agent that has been killed can't end its dialog, whether that was still loading or has a window.
    Timer {
        running: root.startedByAgent && (root.hungUp || !root.hasConnected)
        interval: root.hungUp ? 60000 : 10000
        onTriggered: root.fail("The agent has gone.")
    }
}
