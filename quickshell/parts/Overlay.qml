import QtQuick
import Quickshell
import Quickshell.Wayland

// The card's place on Wayland. Neither window names a screen, so the compositor picks the focused one.
Scope {
    id: root

    required property Card card
    required property bool shown
    property bool reopening: false
    property bool drawn: false

    // As narrow as the card, for a quick first frame, and as tall as the screen, so that it never resizes.
    PanelWindow { // qmllint disable uncreatable-type
        visible: root.shown && !root.reopening
        color: "transparent"
        exclusionMode: ExclusionMode.Ignore
        anchors.top: true
        anchors.bottom: true
        implicitWidth: root.card.width
        WlrLayershell.namespace: "quickshell-polkit"
        WlrLayershell.layer: WlrLayer.Overlay
        WlrLayershell.keyboardFocus: WlrKeyboardFocus.Exclusive
        onBackingWindowVisibleChanged: {
            root.drawn = false;
            root.card.takeFocus();
        }
        // The compositor closes it when its monitor is unplugged.
        onClosed: root.reopening = true
        Component.onCompleted: root.card.parent = contentItem
    }

    PanelWindow { // qmllint disable uncreatable-type
        visible: root.drawn && root.card.theme.scrim.a > 0
        color: root.card.theme.scrim
        exclusionMode: ExclusionMode.Ignore
        anchors.top: true
        anchors.bottom: true
        anchors.left: true
        anchors.right: true
        WlrLayershell.namespace: "quickshell-polkit-scrim"
        WlrLayershell.layer: WlrLayer.Top
    }

    Connections {
        target: root.card.Window.window

        function onFrameSwapped(): void {
            Qt.callLater(() => root.drawn = root.shown && !root.reopening);
        }
    }

    Timer {
        running: root.reopening
        interval: 50
        onTriggered: root.reopening = false
    }
}
