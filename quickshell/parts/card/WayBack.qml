import QtQuick
import Quickshell
import "../.."
import "../controls"
import "../speech"

// A small window that leads back to a dialog that has released the keyboard. It is for those who use no pointer:
// a compositor's shortcuts can focus an ordinary window, but not an overlay.
FloatingWindow {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings

    signal resumed

    title: strings.title
    color: theme.surface
    implicitWidth: Math.min(theme.fontSize * 22, screen?.width ?? Infinity)
    implicitHeight: column.implicitHeight
    // A fixed size also tells a tiling window manager to float it.
    minimumSize: Qt.size(implicitWidth, implicitHeight)
    maximumSize: minimumSize
    onClosed: resumed()
    Component.onCompleted: column.forceLayout()

    Column {
        id: column

        padding: 16
        spacing: 12
        LayoutMirroring.enabled: root.strings.rightToLeft
        LayoutMirroring.childrenInherit: true

        Label {
            theme: root.theme
            width: root.implicitWidth - column.padding * 2
            text: root.strings.released
        }

        Button {
            theme: root.theme
            width: root.implicitWidth - column.padding * 2
            kind: Button.Primary
            name: root.strings.resumeHere
            focus: true
            // Space does not press it, since a password manager may type a whole passphrase here.
            keys: [Qt.Key_Return, Qt.Key_Enter, Qt.Key_Escape]
            onActivated: root.resumed()
        }

        Speech {
            wanted: column.Window.active
            language: root.strings.language
            title: root.title
            onListeningChanged: say([root.strings.released, root.strings.resumeHere])
        }
    }
}
