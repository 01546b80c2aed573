import QtQuick
import Quickshell
import "file:///opt/agent/quickshell"
import "file:///opt/agent/quickshell/parts/window"

// The dialog, with a report on each change. Probe's polling would keep an emulated processor busy.
ShellRoot {
    id: root

    readonly property Conversation conversation: dialog.card.conversation // qmllint disable missing-property
    readonly property TextInput field: find(dialog.card)
    readonly property string report: JSON.stringify({
        connected: dialog.agent.isConnected,
        compositor: dialog.agent.compositor,
        displaced: conversation.machine.displaced,
        shown: conversation.shown !== null,
        seen: conversation.machine.seen,
        open: conversation.machine.gate === "Open" && !conversation.guarded,
        notice: conversation.machine.notice,
        confirming: conversation.step === Step.Confirm,
        text: field.text
    })

    function find(item: Item): var {
        return item instanceof TextInput ? item : Array.from(item.children).map(find).find(Boolean);
    }

    onReportChanged: console.info(`REPORT ${report}`)

    PolkitDialog {
        id: dialog
    }
}
