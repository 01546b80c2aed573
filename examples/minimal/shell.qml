// A dialog of your own, written only against PolkitAgent's signals. Run it: quickshell -p examples/minimal
import QtQuick
import Quickshell
import Quickshell.Wayland
import "polkit"

ShellRoot {
    id: root

    property string cookie
    property bool confirming

    PolkitAgent {
        id: agent

        onShowAuthDialog: (actionId, message, iconName, cookie) => {
            root.cookie = cookie;
            root.confirming = false;
            heading.text = message;
            prompt.text = notice.text = "";
        }
        onShowPasswordRequest: (actionId, request, echo) => {
            root.confirming = false;
            prompt.text = request;
            input.text = "";
            input.echoMode = echo ? TextInput.Normal : TextInput.Password;
        }
        onConfirmationRequest: {
            root.confirming = true;
            prompt.text = "Type yes to allow this:";
            input.text = "";
            input.echoMode = TextInput.Normal;
        }
        onPamMessage: (cookie, level, text) => notice.text = text
        onAuthenticationError: (cookie, state, method, defaultMessage) => notice.text = defaultMessage
        onAuthorizationResult: root.cookie = input.text = ""
    }

    // Outside text must be drawn as plain text.
    component Line: Text {
        width: 420
        color: "white"
        textFormat: Text.PlainText
        wrapMode: Text.Wrap
    }

    PanelWindow { // qmllint disable uncreatable-type
        visible: root.cookie !== ""
        implicitWidth: column.implicitWidth
        implicitHeight: column.implicitHeight
        color: "#222222"
        WlrLayershell.layer: WlrLayer.Overlay
        WlrLayershell.keyboardFocus: WlrKeyboardFocus.Exclusive

        Column {
            id: column

            padding: 20
            spacing: 10

            Line {
                id: heading
            }
            Line {
                id: prompt
            }
            TextInput {
                id: input

                width: 420
                focus: true
                color: "white"
                echoMode: TextInput.Password
                inputMethodHints: Qt.ImhSensitiveData
                Keys.onEscapePressed: agent.cancelAuthorization(root.cookie)
                onAccepted: {
                    if (!root.confirming)
                        agent.submitAuthentication(root.cookie, text);
                    else if (text === "yes")
                        agent.confirmAuthorization(root.cookie);
                    text = "";
                }
            }
            Line {
                id: notice

                color: "orange"
            }
        }
    }
}
