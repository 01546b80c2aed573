import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// What PAM wants of the user: a cue such as "touch the security key", the prompt and its field, errors and notices.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Conversation conversation
    // The most that each scrolling part may take.
    required property real partLimit
    // Whether the screen is too small for margins and reserved room.
    required property bool compact
    // Whether no other part of the card has a scroll bar.
    required property bool mayShowBar
    // Whose password is wanted, where that is not the user's own and its row may be scrolled out of sight.
    required property string owner
    // The keyboard's layout, where there are several.
    property string layout

    readonly property alias field: answerField
    readonly property Request request: conversation.request
    readonly property int step: conversation.step
    readonly property bool ended: step === Step.Failed || step === Step.Ended
    readonly property bool confirming: step === Step.Confirm
    readonly property Machine machine: conversation.machine
    // The text of the link that starts a fingerprint reader or a security key that is not running, or empty.
    readonly property string startText: {
        const prompt = step === Step.Prompt ? conversation.prompt : null;
        if (prompt?.reader)
            return prompt.reader === "counted" ? strings.useReaderCounted : strings.useReader;
        if (prompt?.starts === AuthenticationMethod.FIDO)
            return strings.useKey;
        return prompt?.starts >= 0 ? strings.useReader : "";
    }
    readonly property string hint: strings[conversation.notice] ?? ""
    readonly property int failures: request.retryCount
    readonly property var advice: conversation.messages.filter(each => each.advice && !each.advice.startsWith("enter_for")).map(shown)
    readonly property var notices: conversation.messages.filter(each => !each.advice).map(shown)
    readonly property string errorText: strings.errorText(request.error)
    readonly property string attemptsText: {
        const left = request.retryCount > 0 ? request.maxAttempts - request.retryCount : 0;
        if (left === 0)
            return "";
        return left === 1 ? strings.lastAttempt : strings.counted(strings.attemptsLeft, left);
    }
    // For a screen reader.
    readonly property var spoken: {
        const ofField = [field.busy && strings.checking, capsLock.text, layoutName.visible && layoutName.Accessible.name];
        return [main.text, confirming && strings.spokenConfirm, problem.text, hint, ...advice, ...notices, ...ofField];
    }
    // PAM's prompt. It stays while the answer is checked, so that the card keeps still.
    property string promptText
    // Why the last answer was not sent.
    property string fault

    function shown(message: var): string {
        return Outside.visibleLines(strings.pamText(message?.text));
    }

    function accept(byPointer: bool): void {
        const refused = confirming ? "" : field.fault;
        if (refused)
            machine.feed("cleared", null);
        else
            conversation.press(byPointer ? "click" : "enter");
        fault = refused;
    }

    spacing: compact ? 4 : 8
    onFailuresChanged: {
        if (failures > 0)
            field.shake();
    }

    Connections {
        target: root.conversation

        function onOutdated(): void {
            root.field.revealed = false;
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

    // The line that starts a device again takes the place of its cue, so that the field keeps still.
    Callout {
        id: main

        readonly property string cue: root.shown(root.conversation.cue)
        readonly property bool forSecurityKey: root.request.method === AuthenticationMethod.FIDO || root.startText === root.strings.useKey

        theme: root.theme
        width: root.width
        prominent: true
        text: {
            if (root.step === Step.Failed)
                return root.errorText;
            return root.confirming ? root.strings.confirm : cue || root.startText;
        }
        glyph: {
            if (root.ended)
                return "alert";
            if (root.confirming)
                return "check";
            if (root.conversation.cue?.advice)
                return "camera";
            return forSecurityKey ? "key" : "fingerprint";
        }
        tint: root.ended ? root.theme.error : root.theme.accent
        link: start.visible

        Pressable {
            id: start

            theme: root.theme
            anchors.fill: parent
            visible: root.startText !== "" && !root.conversation.cue
            name: root.startText
            onActivated: root.conversation.press("start")
        }
    }

    Callout {
        theme: root.theme
        width: root.width
        prominent: true
        text: root.machine.draining ? root.hint : ""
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
            showsBar: root.mayShowBar && !noticeBox.overflows

            Label {
                theme: root.theme
                width: parent.width
                text: [root.field.label, root.owner].filter(Boolean).join(" · ") || " "
                color: root.theme.mutedText
                sizeStep: -1
            }
        }

        // The keyboard layout is found late. It shares the prompt's line, so that its arrival moves nothing.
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
        placeholder: {
            if (busy)
                return root.strings.checking;
            return root.step === Step.Starting ? root.strings.starting : "";
        }
        onTyped: root.fault = ""
        onEntered: isAutoRepeat => isAutoRepeat || root.accept(false)
    }

    // Except on a small screen there is always room for one line, so that an error or a notice moves no button.
    Item {
        width: root.width
        height: Math.max(lines.height, root.compact ? 0 : problem.lineHeight)
        visible: root.field.visible || [problem.text, warnings.text, noticeBox.description].some(Boolean)

        Column {
            id: lines

            spacing: root.spacing

            Callout {
                id: problem

                readonly property string failure: root.errorText && `${root.errorText} ${root.attemptsText}`

                theme: root.theme
                width: root.width
                // The agent's own text for a refused message is meant for programmers, so a plain one is shown.
                text: root.ended ? "" : root.fault || (root.conversation.refusal && root.strings.refused) || failure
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
                id: warnings

                theme: root.theme
                width: root.width
                text: root.ended ? "" : [...root.advice, !root.machine.draining && root.hint].filter(Boolean).join("\n")
                glyph: "alert"
                tint: root.theme.warning
            }

            Scroller {
                id: noticeBox

                theme: root.theme
                name: root.strings.notices
                description: root.notices.join("\n")
                width: root.width
                limit: root.partLimit
                showsBar: root.mayShowBar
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
    }
}
