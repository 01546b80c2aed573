import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// What PAM wants of the user: the cue, the prompt and its field, errors and notices.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Conversation conversation
    // The most that each scrolling part may take.
    required property real partLimit
    // The keyboard's layout, where there are several.
    property string layout

    readonly property AnswerField field: answerField
    readonly property Request request: conversation.request
    readonly property int step: conversation.step
    readonly property bool ended: step === Step.Failed || step === Step.Ended
    readonly property bool confirming: step === Step.Confirm
    // The method that an empty answer would start, or -1.
    readonly property int starts: conversation.prompt?.starts ?? -1
    readonly property var advice: conversation.messages.filter(({ advice }) => advice && !advice.startsWith("enter_for")).map(shown)
    readonly property var notices: conversation.messages.filter(({ advice }) => !advice).map(shown)
    readonly property string errorText: strings.errorText(request.error)
    readonly property string attemptsText: {
        const left = request.retryCount > 0 ? request.maxAttempts - request.retryCount : 0;
        return left === 0 ? "" : left === 1 ? strings.lastAttempt : strings.counted(strings.attemptsLeft, left);
    }
    // For a screen reader.
    readonly property var spoken: [main.text, confirming && strings.spokenConfirm, dropping.text, problem.text, ...advice, ...notices, field.busy && strings.checking, capsLock.text, layoutName.visible && layoutName.Accessible.name]
    // PAM's prompt. It stays while the answer is checked, so that the card keeps still.
    property string promptText
    // Why the last answer was not sent.
    property string fault

    function shown(message: var): string {
        return Outside.visibleLines(strings.pamText(message?.text));
    }

    function accept(): void {
        fault = step === Step.Prompt ? field.fault : "";
        if (fault)
            field.clear();
        else
            conversation.accept(() => field.text);
    }

    spacing: 8

    Connections {
        target: root.conversation

        function onOutdated(): void {
            root.field.clear();
            root.fault = "";
        }

        function onPromptChanged(): void {
            if (root.conversation.prompt)
                root.promptText = Outside.visibleLines(root.strings.pamText(root.conversation.prompt.text).replace(/[:：\s]+$/, ""));
        }

        function onCookieChanged(): void {
            root.promptText = "";
            root.field.capsLock = false;
        }

        function onDrawnPromptKeyChanged(): void {
            label.scrollTo(0);
        }
    }

    Callout {
        id: main

        theme: root.theme
        width: root.width
        prominent: true
        text: root.step === Step.Failed ? root.errorText : root.confirming ? root.strings.confirm : root.shown(root.conversation.cue)
        glyph: root.ended ? "alert" : root.confirming ? "check" : root.request.method === AuthenticationMethod.FIDO ? "key" : "fingerprint"
        tint: root.ended ? root.theme.error : root.theme.accent
    }

    Callout {
        id: dropping

        theme: root.theme
        width: root.width
        prominent: true
        text: root.conversation.draining ? root.strings.keysIgnored : ""
        glyph: "alert"
        tint: root.theme.warning
    }

    Item {
        width: root.width
        height: label.height
        visible: root.field.visible

        Scroller {
            id: label

            theme: root.theme
            name: root.field.name
            anchors.left: parent.left
            width: root.width - (layoutName.visible ? layoutName.width : 0)
            limit: root.partLimit

            Label {
                theme: root.theme
                width: parent.width
                text: root.field.label || " "
                color: root.theme.mutedText
                sizeStep: -1
            }
        }

        // On the prompt's line, so that a name that comes late moves nothing.
        Row {
            id: layoutName

            anchors.right: parent.right
            anchors.bottom: parent.bottom
            visible: root.layout !== ""
            spacing: 5
            Accessible.name: Outside.fill(root.strings.keyboardLayout, Outside.prose(root.layout))

            Glyph {
                anchors.verticalCenter: parent.verticalCenter
                name: layoutName.visible ? "keyboard" : ""
                color: root.theme.mutedText
                size: root.theme.fontSize + 2
            }

            Label {
                theme: root.theme
                width: Math.min(implicitWidth, root.width / 2)
                text: Outside.prose(root.layout)
                sizeStep: -1
                wrapMode: Text.NoWrap
                elide: Text.ElideRight
            }
        }
    }

    AnswerField {
        id: answerField

        theme: root.theme
        strings: root.strings
        width: root.width
        visible: !root.ended && !root.confirming && root.step !== Step.Start && (root.step !== Step.Cue || text !== "")
        label: root.conversation.cue && root.request.offerStatus !== "none" ? root.strings.orPassword : root.promptText
        name: root.promptText || root.strings.answer
        echo: root.conversation.prompt?.echo ?? false
        busy: root.step === Step.Checking
        wrong: problem.visible
        placeholder: busy ? root.strings.checking : root.step === Step.Starting ? root.strings.starting : ""
        onTyped: root.fault = ""
        onEntered: isAutoRepeat => isAutoRepeat || root.accept()
    }

    Callout {
        id: problem

        theme: root.theme
        width: root.width
        // The agent words a refusal for programmers.
        text: root.ended ? "" : root.fault || (root.conversation.refusal && root.strings.refused) || (root.errorText && `${root.errorText} ${root.attemptsText}`)
        glyph: "alert"
        tint: root.theme.error
    }

    Callout {
        id: capsLock

        theme: root.theme
        width: root.width
        text: root.field.visible && root.field.capsLock ? root.strings.capsLock : ""
        glyph: "alert"
        tint: root.theme.warning
    }

    Callout {
        theme: root.theme
        width: root.width
        text: root.ended ? "" : root.advice.join("\n")
        glyph: "alert"
        tint: root.theme.warning
    }

    Button {
        theme: root.theme
        anchors.left: parent.left
        anchors.leftMargin: -8
        widthLimit: root.width
        kind: Button.Link
        visible: root.starts >= 0 && root.step === Step.Prompt
        name: root.starts === AuthenticationMethod.FIDO ? root.strings.useKey : root.strings.useReader
        onActivated: root.conversation.accept(() => "")
    }

    Scroller {
        id: noticeBox

        theme: root.theme
        name: root.strings.notices
        description: root.notices.join("\n")
        width: root.width
        limit: root.partLimit
        visible: description !== ""

        Row {
            spacing: 9

            Rectangle {
                width: 3
                height: noticeText.height
                radius: 1.5
                color: root.theme.warning
            }

            Label {
                id: noticeText

                theme: root.theme
                width: noticeBox.contentWidth - 12
                text: noticeBox.description
                sizeStep: -1
            }
        }
    }
}
