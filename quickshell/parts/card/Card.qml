import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// The dialog's face: it shares the room out among its parts.
Rectangle {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property PolkitWindow window

    readonly property Conversation conversation: window.conversation
    readonly property Request request: conversation.request
    readonly property AnswerField field: question.field
    readonly property TextInput input: field.input
    // The height that the screen allows. An ordinary window takes its size from the card. Between windows
    // there is no screen, and a layout for a size of 0 would hold up the next first frame.
    readonly property real room: window.floating || !(parent?.height > 1) ? (Screen.height || 800) * 0.85 : parent.height - 16
    readonly property int padding: width < 420 ? 14 : 24
    // While other windows are used, it shrinks out of their way, unless it has something new to show.
    readonly property bool aside: window.released && !question.confirming && !question.ended
    readonly property real asideHeight: theme.fontSize * 3
    // Its height when it was first drawn for this request. It grows downwards from there, while there is room.
    property real firstHeight: 0
    readonly property int growth: firstHeight === 0 ? 0 : Math.min(Math.ceil(height / 2) - Math.ceil(firstHeight / 2), (room - height) / 2)
    // For a screen reader: the request, and then all that may change under it.
    readonly property var spokenRequest: summary.spoken
    readonly property var spokenNews: [previous.text, ...summary.spokenNews, chooser.spoken, ...question.spoken, mute.text, queue.text]
    property alias layout: question.layout

    function takeFocus(): void {
        if (!conversation.machine.draining)
            field.takeFocus();
    }

    implicitWidth: theme.fontSize * 35
    implicitHeight: aside ? asideHeight : panes.height + (padding - 4) * 2
    width: !window.floating && parent?.width > 0 ? Math.min(implicitWidth, parent.width) : Math.min(implicitWidth, Screen.width || Infinity)
    anchors.verticalCenterOffset: aside ? (height - room) / 2 : window.floating ? 0 : growth
    radius: window.floating ? 0 : theme.radius
    color: theme.surface
    border.color: theme.border
    LayoutMirroring.enabled: strings.rightToLeft
    LayoutMirroring.childrenInherit: true
    onRoomChanged: firstHeight = 0
    onAsideChanged: takeFocus()
    Keys.onPressed: event => {
        event.accepted = event.key === Qt.Key_O && event.modifiers === Qt.ControlModifier;
        if (event.accepted && !event.isAutoRepeat && !window.floating)
            window.released = true;
    }
    Accessible.role: Accessible.Dialog
    Accessible.name: strings.title

    Connections {
        target: root.conversation

        function onStepChanged(): void {
            root.takeFocus();
        }

        function onCookieChanged(): void {
            root.firstHeight = 0;
            chooser.expanded = false;
            summary.reset();
            about.scrollTo(0);
            asking.scrollTo(0);
            root.takeFocus();
        }
    }

    Connections {
        target: root.Window.window
        enabled: root.firstHeight === 0

        function onFrameSwapped(): void {
            root.firstHeight = root.height;
        }
    }

    Connections {
        target: root.window
        enabled: aids.status === Loader.Null

        function onSeenChanged(): void {
            aids.setSource("Aids.qml", {
                card: root
            });
        }
    }

    // Not even compiled until the first request has been drawn.
    Loader {
        id: aids

        anchors.fill: parent
        asynchronous: true
    }

    Column {
        id: panes

        readonly property real room: root.room - (root.padding - 4) * 2 - spacing

        y: root.padding - 4
        width: root.width
        visible: !root.aside
        spacing: 8

        Pane {
            id: about

            theme: root.theme
            name: root.strings.title
            width: root.width
            padding: root.padding
            limit: panes.room - asking.height

            Callout {
                id: previous

                readonly property var failed: root.conversation.failed
                readonly property string error: failed?.cookie === root.request.cookie ? "" : root.strings.errorText(failed?.error)

                theme: root.theme
                width: about.innerWidth
                text: error && Outside.fill(root.strings.previousFailed, error)
                glyph: "alert"
                tint: root.theme.error
            }

            Summary {
                id: summary

                theme: root.theme
                strings: root.strings
                width: about.innerWidth
                request: root.request
                partLimit: Math.max(root.theme.fontSize * 6, Math.min(root.theme.fontSize * 16, (root.room - 400) / 2))
                onForgetToggled: root.conversation.agent.forgetAuthorization(root.request.cookie, !root.request.summary.forget)
            }

            IdentityChooser {
                id: chooser

                theme: root.theme
                strings: root.strings
                width: about.innerWidth
                identities: root.request.identities
                chosenUid: root.conversation.identity
                ownUid: root.request.summary.ownUid
                canSwitch: !question.ended
                onChosen: uid => {
                    root.conversation.agent.selectIdentity(root.conversation.cookie, uid);
                    root.takeFocus();
                    expanded = false;
                }
            }
        }

        // It gives way last, but never takes all the room from what is being asked for.
        Pane {
            id: asking

            theme: root.theme
            name: root.strings.answer
            width: root.width
            padding: root.padding
            limit: Math.max(panes.room * 0.55, panes.room - about.column.height)

            Question {
                id: question

                theme: root.theme
                strings: root.strings
                conversation: root.conversation
                width: asking.innerWidth
                partLimit: summary.partLimit
                field.mainButton: actions.mainButton
            }

            Actions {
                id: actions

                theme: root.theme
                strings: root.strings
                window: root.window
                width: asking.innerWidth
                onAccepted: byPointer => question.accept(byPointer)
            }

            Footer {
                id: mute

                readonly property bool offered: root.request.summary.canMute && !question.ended

                theme: root.theme
                width: asking.innerWidth
                text: offered ? Outside.fill(root.strings.keepsAsking, Outside.literal(root.request.summary.asker)) : ""
                linkText: root.strings.mute
                onActivated: root.conversation.agent.muteAsker(root.request.cookie)
            }

            Queue {
                id: queue

                theme: root.theme
                strings: root.strings
                width: asking.innerWidth
                waiting: question.ended ? 0 : root.request.waiting
                onDismissed: root.conversation.agent.cancelAllAuthorizations()
            }
        }
    }
}
