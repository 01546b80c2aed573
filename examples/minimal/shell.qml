// A dialog of your own. PolkitWindow decides when it has the keyboard. Run it: quickshell -p examples/minimal
import QtQuick
import Quickshell
import "polkit"

ShellRoot {
    id: root

    readonly property bool confirming: window.request?.state === AuthenticationState.WAITING_FOR_CONFIRMATION
    readonly property var summary: window.request?.summary

    // Spells out the characters that could hide or reorder outside text.
    function plain(text: var): string {
        const hidden = /[\x00-\x1f\x7f-\x9f\xad\u061c\u200b-\u200f\u2028-\u202e\u2060-\u206f\ufeff]/g;
        return (text ?? "").replace(hidden, found => `\\u{${found.charCodeAt(0).toString(16)}}`);
    }

    PolkitStrings {
        id: strings
    }

    // Outside text must be drawn as plain text.
    component Line: Text {
        width: 420
        color: "white"
        textFormat: Text.PlainText
        wrapMode: Text.Wrap
        // No text may push the others off the screen.
        maximumLineCount: 8
        elide: Text.ElideRight
    }

    PolkitWindow {
        id: window

        agent: PolkitAgent {}
        field: input

        Rectangle {
            implicitWidth: column.implicitWidth
            implicitHeight: column.implicitHeight
            color: "#222222"

            Column {
                id: column

                padding: 20
                spacing: 10

                Line {
                    text: root.plain(root.summary?.headline ?? window.request?.message)
                    font.bold: true
                }
                // Always show the warnings, the asker and the command: they are how the user judges a request.
                Line {
                    text: (root.summary?.warnings ?? []).map(each => root.plain(each.text)).join("\n")
                    visible: text !== ""
                    color: "orange"
                }
                Line {
                    text: `${strings.askedBy.arg(root.plain(root.summary?.asker || window.request?.requester.name))} (${strings.notVerified})`
                }
                Line {
                    id: command

                    text: root.plain((root.summary?.command ?? window.request?.requester.command)?.join(" ").slice(0, 2000))
                    font.family: "monospace"
                }
                Line {
                    text: strings.commandTruncated
                    visible: command.truncated || command.text.length >= 2000
                    color: "orange"
                }
                Line {
                    text: root.confirming ? "Enter allows this, and Escape denies it." : window.prompt?.text ?? ""
                }
                TextInput {
                    id: input

                    width: 420
                    color: "white"
                    echoMode: TextInput.Password
                    inputMethodHints: Qt.ImhSensitiveData
                    Keys.onReturnPressed: event => event.isAutoRepeat || window.accept()
                    Keys.onEnterPressed: event => event.isAutoRepeat || window.accept()
                }
                Line {
                    text: [...(window.request?.messages ?? []).map(each => each.text), window.request?.error?.message].join("\n")
                    color: "orange"
                }
                Line {
                    text: strings[window.notice] ?? ""
                    color: "orange"
                }
            }
        }
    }
}
