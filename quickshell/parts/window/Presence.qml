import QtQuick
import Quickshell
import "../.."

// Reports to the agent what the window observes, for as long as a request is open.
Scope {
    id: root

    required property PolkitAgent agent
    required property Machine machine
    readonly property string cookie: agent.request?.cookie ?? ""
    readonly property bool displaced: machine.displaced
    // While the agent wants no dialog here, a card that is still up belongs to an earlier request.
    readonly property bool seen: machine.seen && agent.dialogWanted
    readonly property string news: [cookie, seen, machine.covered, displaced, machine.typing, acted].join()
    // Whether the user has pressed a key or clicked since this request came. PolkitWindow sets it.
    property bool acted: false

    function report(): void {
        if (cookie)
            agent.reportPresence(cookie, {
                seen: seen || (machine.covered ? false : undefined),
                displaced,
                typing: machine.typing,
                acted
            });
    }

    // The report that the window is opening is put off, because waking the agent would delay the first frame.
    function reportSoon(): void {
        if (machine.phase === "hidden" && !machine.covered)
            opening.restart();
        else
            report();
    }

    onAgentChanged: agent.reportsPresence = true
    Component.onCompleted: agent.reportsPresence = true
    Component.onDestruction: {
        if (agent)
            agent.reportsPresence = false;
    }
    onCookieChanged: acted = false
    onNewsChanged: Qt.callLater(reportSoon)

    Connections {
        target: root.agent

        function onPresenceChallenge(id: int): void {
            root.machine.feed("challenge", {
                id
            });
        }
    }

    Connections {
        target: root.machine

        function onEffect(effect: var): void {
            if (effect.type === "prove")
                root.agent.provePresence(effect.id, effect.drawn, effect.observed);
        }
    }

    Timer {
        id: opening

        interval: 20
        onTriggered: root.report()
    }

    // The agent takes silence for a freeze.
    Timer {
        interval: 1000
        repeat: true
        running: root.cookie !== ""
        onTriggered: root.report()
    }
}
