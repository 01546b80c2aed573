import QtQuick
import Quickshell
import Quickshell.Wayland

// The dialog's place on a compositor with layer shell. Neither window names a screen, so it picks the focused one.
Scope {
    id: root

    // What is shown, and how wide it would like to be.
    required property Item stage
    required property Item content
    required property bool shown
    required property Sight sight
    required property bool released
    required property color scrim
    property bool reopening: false
    property bool supported: false
    property bool blinking: false
    property string drawnOn

    // The compositor has no layer shell.
    signal unsupported

    // The new window must not be born with the keyboard.
    onReopeningChanged: reopening && sight.startOver()
    onShownChanged: {
        reclaim.left = 3;
        blinking = false;
        drawnOn = "";
    }

    // As narrow as the content, for a quick first frame, and as tall as the screen, so that it never resizes.
    PanelWindow { // qmllint disable uncreatable-type
        id: window

        visible: root.shown && !root.reopening
        color: "transparent"
        // It stops at the edge of an on-screen keyboard.
        exclusionMode: ExclusionMode.Normal
        exclusiveZone: 0
        anchors.top: true
        anchors.bottom: true
        implicitWidth: Math.min(root.content.implicitWidth, screen?.width ?? Infinity)
        implicitHeight: 1
        mask: root.released ? contentOnly : null
        WlrLayershell.namespace: "quickshell-polkit"
        WlrLayershell.layer: WlrLayer.Overlay
        WlrLayershell.keyboardFocus: root.sight.status === Sight.Hidden || root.released || root.blinking ? WlrKeyboardFocus.None : WlrKeyboardFocus.Exclusive
        // The compositor closes it when its monitor is unplugged.
        onClosed: root.reopening = true
        onBackingWindowVisibleChanged: backingWindowVisible && root.sight.startOver()
        Component.onCompleted: root.stage.parent = contentItem
    }

    Region {
        id: contentOnly

        item: root.content
    }

    PanelWindow { // qmllint disable uncreatable-type
        visible: window.visible && root.sight.status > Sight.Claiming && !root.released && root.scrim.a > 0
        color: root.scrim
        exclusionMode: ExclusionMode.Normal
        exclusiveZone: 0
        anchors.top: true
        anchors.bottom: true
        anchors.left: true
        anchors.right: true
        WlrLayershell.namespace: "quickshell-polkit-scrim"
        WlrLayershell.layer: WlrLayer.Top
    }

    Connections {
        target: root.sight

        // A window that is not drawn can commit nothing, so it gives the keyboard back by opening afresh.
        function onLost(): void {
            root.reopening = true;
        }

        function onProven(): void {
            root.drawnOn = root.stage.Screen.name;
            root.blinking = reclaim.due && reclaim.tried && !root.blinking;
            root.reopening = reclaim.due && !reclaim.tried;
            reclaim.tried = reclaim.tried || reclaim.due;
            reclaim.due = false;
        }

        function onFocusedChanged(): void {
            if (root.sight.focused && reclaim.tried)
                reclaim.left--;
            reclaim.due = reclaim.tried = false;
        }
    }

    // When its monitor is unplugged, sway may leave the window open, with the keyboard and no frames.
    Connections {
        target: Quickshell

        function onScreensChanged(): void {
            if (root.drawnOn && !Quickshell.screens.some(({ name }) => name === root.drawnOn))
                root.reopening = true;
        }
    }

    // sway gives the keyboard to the newest window that wants it, so the first try is to open afresh.
    // Hyprland, after an unlock, gives it only to one that asks for it anew.
    Timer {
        id: reclaim

        property bool due: false
        property bool tried: false
        // Two dialogs must not take the keyboard from each other for ever.
        property int left: 3

        interval: 1000
        repeat: true
        running: root.sight.status !== Sight.Hidden && !root.sight.focused && !root.released && left > 0
        onTriggered: due = true
    }

    Connections {
        target: root.stage.Window.window

        // A layer surface is given its height before its first frame.
        function onFrameSwapped(): void {
            root.supported = root.supported || window.height > 1;
            if (!root.supported)
                Qt.callLater(root.unsupported);
        }
    }

    Timer {
        running: root.reopening
        interval: 50
        onTriggered: root.reopening = false
    }
}
