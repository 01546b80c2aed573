import QtQuick
import Quickshell
import Quickshell.Services.Polkit
import Quickshell.Wayland

// The least that a dialog on Quickshell's own polkit service can be.
ShellRoot {
    PolkitAgent {
        id: agent
    }

    PanelWindow { // qmllint disable uncreatable-type
        visible: agent.isActive
        implicitWidth: 490
        implicitHeight: 160
        WlrLayershell.layer: WlrLayer.Overlay
        WlrLayershell.keyboardFocus: WlrKeyboardFocus.Exclusive

        Text {
            width: 490
            padding: 20
            text: agent.flow?.message ?? "" // qmllint disable unresolved-type
            wrapMode: Text.Wrap
        }

        TextInput {
            x: 20
            y: 100
            width: 450
            focus: true
            echoMode: TextInput.Password
            onAccepted: {
                agent.flow.submit(text); // qmllint disable unresolved-type
                text = "";
            }
        }
    }
}
