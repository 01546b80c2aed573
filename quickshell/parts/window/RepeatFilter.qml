import QtQuick

// Keeps a held key from typing its letter again. On Wayland, Qt repeats a key until it hears of the release. If the
// compositor stalls between the two, as while a monitor wakes, one tap would become a row of letters in a hidden password.
Item {
    id: root

    required property TextInput field
    // The keys that erase or move still repeat, since the user holds them down on purpose.
    readonly property list<int> editingKeys: [Qt.Key_Backspace, Qt.Key_Delete, Qt.Key_Left, Qt.Key_Right]
    readonly property list<int> movingKeys: [Qt.Key_Up, Qt.Key_Down, Qt.Key_PageUp, Qt.Key_PageDown, Qt.Key_Tab, Qt.Key_Backtab]
    // An X server repeats keys itself, and there Qt takes a double letter from a password manager for a repeat.
    readonly property bool onWayland: Qt.platform.pluginName.startsWith("wayland")

    // The items in `forwardTo` get a keystroke before the field and its own handlers do.
    function attach(): void {
        if (onWayland && field && !field.Keys.forwardTo.includes(root))
            field.Keys.forwardTo = [root, ...field.Keys.forwardTo];
    }

    // Qt forwards keystrokes only to a visible item, and the field itself may be hidden while it takes them.
    parent: field?.Window.contentItem ?? null
    onFieldChanged: attach()
    Component.onCompleted: attach()
    Keys.onPressed: event => event.accepted = event.isAutoRepeat && !editingKeys.includes(event.key) && !movingKeys.includes(event.key)
}
