import QtQuick
import Quickshell
import Quickshell.Wayland

// An invisible window that takes the keyboard in the moment that a launcher closes, and passes keystrokes to the field.
// On Hyprland the card needs several frames to withdraw its claim and make a new one, and a password manager has begun
// to type by then. This window has made no claim yet, so one frame is enough.
PanelWindow { // qmllint disable uncreatable-type
    id: root

    required property Machine machine
    required property TextInput field
    readonly property bool claiming: machine.catcher === "claiming"

    implicitWidth: 1
    implicitHeight: 1
    color: "transparent"
    exclusionMode: ExclusionMode.Ignore
    mask: Region {}
    WlrLayershell.namespace: "quickshell-polkit-catcher"
    WlrLayershell.layer: WlrLayer.Overlay
    WlrLayershell.keyboardFocus: claiming ? WlrKeyboardFocus.Exclusive : WlrKeyboardFocus.None

    Rectangle {
        width: 1
        height: 1
        color: "gray"
        // The claim goes out with a frame, and a frame with no change in it would not reach the compositor.
        opacity: root.claiming ? 0.02 : 0.01
        focus: true
        Keys.forwardTo: [root.field]
        Window.onActiveChanged: {
            if (Window.active)
                root.machine.feed("caught", null);
        }
    }
}
