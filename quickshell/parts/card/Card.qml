import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// The dialog's card. It shares the screen's height between the upper pane, which says what is asked for, and the lower
// one, which takes the answer. With too little height, margins go first. Then a long command scrolls in its own box.
// If that box would be too small, the whole upper pane scrolls instead, with the warnings and the command at its top.
Rectangle {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property PolkitWindow window

    readonly property Conversation conversation: window.conversation
    readonly property Request request: conversation.request
    readonly property AnswerField field: question.field
    readonly property TextInput input: field.input
    // The height that the screen allows. It is estimated for an ordinary window, which takes its size from the card, and
    // while no window is open, since a layout for a height of 0 would have to be redone before the next first frame.
    readonly property real room: window.floating || !(parent?.height > 1) ? (Screen.height || 800) * 0.85 : parent.height - 16
    readonly property int maxCommandRows: 16
    // Whether the screen is so low that margins and reserved room would take lines from the command.
    readonly property bool compact: room < theme.fontSize * 33 + summary.command.heightOf(maxCommandRows)
    // The theme's sizes are kept within limits here, since QML may set any value.
    readonly property real borderWidth: Math.max(0, Math.min(theme.borderWidth || 0, 16))
    readonly property int padding: (width < 420 ? 14 : 24) + Math.max(0, borderWidth - 1)
    readonly property int verticalPadding: compact ? 6 + borderWidth : padding - 4
    // While the keyboard is released to other windows, the card shrinks to a strip, unless it has something new to show.
    readonly property bool collapsed: window.released && !question.confirming && !question.ended
    readonly property real collapsedHeight: theme.fontSize * 3
    // The card's height when this request was first drawn. A centred card grows downwards from there while there is room,
    // so that its top keeps still.
    property real firstHeight: 0
    readonly property int growth: firstHeight === 0 ? 0 : Math.min(Math.ceil(height / 2) - Math.ceil(firstHeight / 2), (room - height) / 2)
    // For a screen reader: the sentences that are said once for a request, and those that are said whenever they are new.
    readonly property var spokenRequest: [title.text, ...summary.spoken]
    readonly property var spokenNews: [previous.text, ...summary.spokenNews, chooser.spoken, ...question.spoken, mute.text, queue.text]
    property alias layout: question.layout

    function takeFocus(): void {
        if (!conversation.machine.draining)
            field.takeFocus();
    }

    implicitWidth: Math.max(theme.fontSize * 22, Math.min(theme.width || 0, 10000))
    implicitHeight: collapsed ? collapsedHeight : panes.height + verticalPadding * 2
    width: !window.floating && parent?.width > 0 ? Math.min(implicitWidth, parent.width) : Math.min(implicitWidth, Screen.width || Infinity)
    anchors.verticalCenterOffset: {
        if (window.floating || /^(top|bottom)(-left|-right)?$/.test(window.position))
            return 0;
        return collapsed ? (height - room) / 2 : growth;
    }
    radius: window.floating ? 0 : theme.radius
    color: theme.surface
    border.color: theme.border
    border.width: borderWidth
    LayoutMirroring.enabled: strings.rightToLeft
    LayoutMirroring.childrenInherit: true
    onRoomChanged: firstHeight = 0
    onCollapsedChanged: takeFocus()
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

    // These parts are not even compiled until the first request has been drawn, which keeps the first frame quick.
    Loader {
        id: aids

        anchors.fill: parent
        asynchronous: true
    }

    Column {
        id: panes

        readonly property real room: root.room - root.verticalPadding * 2 - spacing

        y: root.verticalPadding
        width: root.width
        visible: !root.collapsed
        spacing: root.compact ? 0 : 8

        Pane {
            id: about

            readonly property real room: panes.room - asking.height
            readonly property real heightAboveSummary: column.topPadding + heightWithGap(previous) + heightWithGap(title)
            readonly property real commandTop: heightAboveSummary + summary.heightAboveCommand
            readonly property real heightBelowSummary: heightWithGap(chooser) + column.bottomPadding
            readonly property real commandRoom: room - commandTop - summary.heightBelowCommand - heightBelowSummary
            readonly property int commandRows: Math.min(root.maxCommandRows, Math.floor(commandRoom / summary.command.rowHeight))
            // Whether the command is drawn at its full height, and this pane scrolls in place of the command's box.
            readonly property bool scrollsAsOne: commandRows < Math.min(unfolded ? 3 : 8, summary.command.rows.length)
            // What is needed to see the warnings, the asker and the start of the command.
            readonly property real essentialHeight: commandTop + summary.command.heightOf(3) + more.height

            function heightWithGap(part: Item): real {
                return part.visible ? part.height + spacing : 0;
            }

            theme: root.theme
            name: root.strings.title
            width: root.width
            padding: root.padding
            spacing: root.compact ? 6 : 16
            limit: room - (more.visible ? more.height + panes.spacing : 0)
            unfolded: chooser.expanded ? chooser : summary.unfolded
            onAboutToShowEnd: summary.command.layOutInFull()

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

            // The stock title would only repeat the headline. A shell's own may be how the user knows their dialog.
            Label {
                id: title

                theme: root.theme
                width: about.innerWidth
                visible: text !== ""
                text: root.strings.title === root.strings.tr("Authentication required") ? "" : root.strings.title
                color: root.theme.mutedText
                maximumLineCount: root.compact ? 1 : 2
                elide: Text.ElideRight
                Accessible.role: Accessible.Heading
            }

            Summary {
                id: summary

                theme: root.theme
                strings: root.strings
                width: about.innerWidth
                request: root.request
                compact: root.compact
                commandLimit: about.scrollsAsOne ? Infinity : about.commandRows * command.rowHeight
                paneTop: about.position - about.heightAboveSummary
                paneHeight: about.limit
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

        More {
            id: more

            theme: root.theme
            strings: root.strings
            x: root.padding
            width: about.innerWidth
            visible: about.scrollsAsOne && about.commandTop + summary.command.fullHeight > about.room
            text: visible ? summary.command.moreText : ""
        }

        Pane {
            id: asking

            theme: root.theme
            name: root.strings.answer
            width: root.width
            padding: root.padding
            spacing: root.compact ? 8 : 16
            // It always has room for the field, so that the request can be answered on any screen.
            limit: Math.max(question.field.height + 16, panes.room - about.essentialHeight)
            showsBar: !about.overflows && !summary.command.overflows

            Question {
                id: question

                theme: root.theme
                strings: root.strings
                conversation: root.conversation
                width: asking.innerWidth
                compact: root.compact
                owner: root.compact && chooser.isAnothers ? chooser.name : ""
                mayShowBar: asking.showsBar && !asking.overflows
                partLimit: Math.max(root.theme.fontSize * 6, Math.min(root.theme.fontSize * 16, (root.room - 400) / 2))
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
