import QtQuick
import Quickshell
import "../.."

// Tells the agent what Sight finds, for as long as a request is open.
Scope {
    id: root

    required property PolkitAgent agent
    required property Sight sight
    required property bool typing
    readonly property string cookie: agent.request?.cookie ?? ""
    readonly property bool seen: sight.status > Sight.Claiming
    // Drawn, and without the keyboard that it had or has asked for.
    readonly property bool displaced: sight.status === Sight.Claiming && sight.covered
    // The agent's open challenge, and whether the window has been seen and focused ever since it came.
    property int challenge: 0
    property bool steady: false

    function report(): void {
        if (cookie)
            agent.reportPresence(cookie, { seen: seen || (sight.covered ? false : undefined), displaced, typing });
    }

    onAgentChanged: agent.reportsPresence = true
    Component.onCompleted: agent.reportsPresence = true
    Component.onDestruction: {
        if (agent)
            agent.reportsPresence = false;
    }
    onCookieChanged: Qt.callLater(report)
    onTypingChanged: Qt.callLater(report)
    onSeenChanged: {
        steady = false;
        Qt.callLater(report);
    }

    Connections {
        target: root.agent

        function onPresenceChallenge(id: int): void {
            root.challenge = id;
            root.steady = root.seen && root.sight.focused && !root.sight.tapped && !root.sight.overdue;
            root.sight.prove();
        }
    }

    Connections {
        target: root.sight

        function onFocusedChanged(): void {
            root.steady = root.steady && root.sight.focused;
        }

        function onCoveredChanged(): void {
            Qt.callLater(root.report);
        }

        function onProven(): void {
            if (root.challenge)
                root.agent.provePresence(root.challenge, root.steady);
            root.challenge = 0;
        }
    }

    // The agent takes silence for a freeze.
    Timer {
        interval: 1000
        repeat: true
        running: root.cookie !== ""
        onTriggered: root.report()
    }
}
