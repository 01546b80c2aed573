// A dialog of your own. PolkitWindow decides when it has the keyboard. Run it: quickshell -p examples/minimal
import QtQuick
import Quickshell
import "polkit"

ShellRoot {
    id: root

    readonly property bool confirming: window.request?.state === AuthenticationState.WAITING_FOR_CONFIRMATION

    PolkitStrings {
        id: strings
    }

    // Outside text must be drawn as plain text.
    component Line: Text {
        width: 420
        color: "white"
        textFormat: Text.PlainText
        wrapMode: Text.Wrap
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
                    text: window.request?.message ?? ""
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
