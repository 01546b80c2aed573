import QtQuick
import "../.."
import "../controls"
import "../window"

// The two buttons, and the link that frees the keyboard. What has no room beside the rest goes below it.
Item {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property PolkitWindow window

    readonly property Conversation conversation: window.conversation
    readonly property int step: conversation.step
    readonly property bool ended: step === Step.Failed || step === Step.Ended
    readonly property bool confirming: step === Step.Confirm
    readonly property bool stacked: yes.visible && no.implicitWidth + yes.implicitWidth + buttons.spacing > width
    readonly property bool linkBelow: link.visible && link.implicitWidth + buttons.width > width + 4

    readonly property alias mainButton: yes

    signal accepted(bool byPointer)

    implicitHeight: buttons.height + (linkBelow ? link.height + 6 : 0)

    Grid {
        id: buttons

        anchors.right: parent.right
        columns: root.stacked || !yes.visible ? 1 : 2
        spacing: 10

        Button {
            id: no

            theme: root.theme
            width: root.stacked ? root.width : Math.min(implicitWidth, root.width)
            name: {
                if (root.ended)
                    return root.strings.close;
                return root.confirming ? root.strings.deny : root.strings.cancel;
            }
            onActivated: root.conversation.dismiss()
        }

        Button {
            id: yes

            theme: root.theme
            width: root.stacked ? root.width : implicitWidth
            kind: Button.Primary
            visible: !root.ended && root.step !== Step.Cue
            opacity: root.conversation.machine.gate === "Open" || root.conversation.machine.gate === "Stalled" ? 1 : 0.45
            name: {
                if (root.confirming)
                    return root.strings.allow;
                return root.step === Step.Start ? root.strings.start : root.strings.submit;
            }
            onActivated: byPointer => root.accepted(byPointer)
        }
    }

    Button {
        id: link

        theme: root.theme
        anchors.left: parent.left
        anchors.leftMargin: -8
        y: root.linkBelow ? buttons.height + 6 : (buttons.height - height) / 2
        widthLimit: root.width + 16
        kind: Button.Link
        // An ordinary window does not grab the keyboard, and a confirmation needs no password.
        visible: root.window.released || !(root.window.floating || root.ended || root.confirming)
        name: root.window.released ? root.strings.resume : root.strings.release
        Accessible.description: "Ctrl+O"
        onActivated: root.window.released = !root.window.released
    }
}
