import QtQuick
import ".."
import "text.js" as Outside

// The dialog's face.
Rectangle {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Conversation conversation
    // The height that the screen allows.
    required property real room

    readonly property var request: conversation.request
    readonly property int step: conversation.step
    readonly property bool ended: step === Step.Failed || step === Step.Ended
    readonly property bool confirming: step === Step.Confirm
    // The method that an empty answer would start, or -1.
    readonly property int starts: conversation.prompt?.starts ?? -1
    readonly property var advice: conversation.messages.filter(({ advice }) => advice && !advice.startsWith("enter_for"))
    readonly property string notices: Outside.visibleLines(conversation.messages.filter(({ advice }) => !advice).map(({ text }) => strings.pamText(text)).join("\n"))
    readonly property TextInput input: field.input
    readonly property int padding: 24
    readonly property int waiting: ended ? 0 : request?.waiting ?? 0
    readonly property string errorText: strings.errorText(request?.error)
    readonly property string attemptsText: {
        const left = request?.retry_count > 0 ? request.max_attempts - request.retry_count : 0;
        return left === 0 ? "" : left === 1 ? strings.lastAttempt : Outside.fill(strings.attemptsLeft, left);
    }
    // PAM's prompt. It stays while the answer is checked, so that the card keeps still.
    property string promptText

    function takeFocus(): void {
        if (!conversation.draining)
            field.takeFocus();
    }

    function accept(): void {
        conversation.accept(() => field.text);
    }

    implicitWidth: theme.fontSize * 35
    implicitHeight: column.height + padding * 2
    radius: theme.radius
    color: theme.surface
    border.color: theme.border
    onStepChanged: takeFocus()
    Accessible.role: Accessible.Dialog
    Accessible.name: strings.title

    Connections {
        target: root.conversation

        function onOutdated(): void {
            field.clear();
        }

        function onPromptChanged(): void {
            if (root.conversation.prompt)
                root.promptText = Outside.visibleLines(root.conversation.prompt.text.replace(/[:\s]+$/, ""));
        }

        function onCookieChanged(): void {
            root.promptText = "";
            field.capsLock = false;
            chooser.expanded = false;
            summary.reset();
            root.takeFocus();
        }

        function onDrawnPromptKeyChanged(): void {
            question.scrollTo(0);
        }
    }

    Column {
        id: column

        x: root.padding
        y: root.padding
        width: root.width - root.padding * 2
        spacing: 16

        Callout {
            theme: root.theme
            width: column.width
            text: root.conversation.failed && root.conversation.failed.cookie !== root.conversation.cookie ? Outside.fill(root.strings.previousFailed, root.strings.errorText(root.conversation.failed.error)) : ""
            glyph: "alert"
            tint: root.theme.error
        }

        Summary {
            id: summary

            theme: root.theme
            strings: root.strings
            width: column.width
            request: root.request
            partLimit: Math.max(64, Math.min(220, (root.room - 400) / 2))
        }

        IdentityChooser {
            id: chooser

            theme: root.theme
            strings: root.strings
            width: column.width
            identities: root.request?.identities ?? []
            chosenUid: root.conversation.identity
            canSwitch: !root.ended
            onChosen: uid => {
                root.conversation.agent.selectIdentity(root.conversation.cookie, uid);
                root.takeFocus();
                expanded = false;
            }
        }

        Column {
            width: column.width
            spacing: 8

            Callout {
                theme: root.theme
                width: column.width
                prominent: true
                text: root.step === Step.Failed ? root.errorText : root.confirming ? root.strings.confirm : Outside.visible(root.conversation.cue?.text)
                glyph: root.ended ? "alert" : root.confirming ? "check" : root.request?.method === AuthenticationMethod.FIDO ? "key" : "fingerprint"
                tint: root.ended ? root.theme.error : root.theme.accent
            }

            Callout {
                theme: root.theme
                width: column.width
                prominent: true
                text: root.conversation.draining ? root.strings.keysIgnored : ""
                glyph: "alert"
                tint: root.theme.warning
            }

            Scroller {
                id: question

                theme: root.theme
                name: field.name
                width: column.width
                limit: summary.partLimit
                visible: field.visible

                Label {
                    theme: root.theme
                    width: parent.width
                    text: root.conversation.cue && root.request?.offer.status !== "none" ? root.strings.orPassword : root.promptText || " "
                    color: root.theme.mutedText
                    sizeStep: -1
                }
            }

            AnswerField {
                id: field

                theme: root.theme
                strings: root.strings
                width: column.width
                visible: !root.ended && !root.confirming && root.step !== Step.Start && (root.step !== Step.Cue || text !== "")
                name: root.promptText || root.strings.answer
                echo: root.conversation.prompt?.echo ?? false
                busy: root.step === Step.Checking
                wrong: root.errorText !== ""
                placeholder: busy ? root.strings.checking : root.step === Step.Starting ? root.strings.starting : ""
                onEntered: isAutoRepeat => isAutoRepeat || root.accept()
            }

            Callout {
                theme: root.theme
                width: column.width
                text: root.ended ? "" : Outside.visible(root.conversation.refusal) || (root.errorText && `${root.errorText} ${root.attemptsText}`)
                glyph: "alert"
                tint: root.theme.error
            }

            Callout {
                theme: root.theme
                width: column.width
                text: field.visible && field.capsLock ? root.strings.capsLock : ""
                glyph: "alert"
                tint: root.theme.warning
            }

            Callout {
                theme: root.theme
                width: column.width
                text: root.ended ? "" : root.advice.map(({ text }) => text).join("\n")
                glyph: "alert"
                tint: root.theme.warning
            }

            Button {
                theme: root.theme
                kind: Button.Link
                visible: root.starts >= 0 && root.step === Step.Prompt
                name: root.starts === AuthenticationMethod.FIDO ? root.strings.useKey : root.strings.useReader
                onActivated: root.conversation.accept(() => "")
            }

            Scroller {
                theme: root.theme
                name: root.strings.notices
                width: column.width
                limit: summary.partLimit
                visible: root.notices !== ""

                Label {
                    theme: root.theme
                    width: parent.width
                    leftPadding: 12
                    text: root.notices
                    sizeStep: -1

                    Rectangle {
                        width: 3
                        height: parent.height
                        radius: 1.5
                        color: root.theme.warning
                    }
                }
            }
        }

        Row {
            anchors.right: parent.right
            topPadding: 4
            spacing: 10

            Button {
                theme: root.theme
                name: root.ended ? root.strings.close : root.confirming ? root.strings.deny : root.strings.cancel
                onActivated: root.conversation.dismiss()
            }

            Button {
                theme: root.theme
                kind: Button.Primary
                visible: !root.ended && root.step !== Step.Cue
                opacity: root.conversation.gate >= Gate.Stalled ? 1 : 0.45
                name: root.confirming ? root.strings.allow : root.step === Step.Start ? root.strings.start : root.strings.submit
                onActivated: root.accept()
            }
        }

        Item {
            width: column.width
            height: dismissAll.height + 4
            visible: root.waiting > 0

            Rectangle {
                x: -root.padding + 1
                width: root.width - 2
                height: 1
                color: root.theme.border
            }

            Label {
                theme: root.theme
                anchors.verticalCenter: dismissAll.verticalCenter
                text: Outside.fill(root.strings.moreWaiting, root.waiting)
                color: root.theme.mutedText
                sizeStep: -1
            }

            Button {
                id: dismissAll

                theme: root.theme
                x: column.width - width + 8
                y: 14
                kind: Button.Link
                name: root.strings.dismissAll
                onActivated: root.conversation.agent.cancelAllAuthorizations()
            }
        }
    }
}
