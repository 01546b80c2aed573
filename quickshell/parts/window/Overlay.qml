pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import Quickshell.Wayland

// The dialog's windows on a compositor with layer shell: the card's overlay, its scrim, and their helpers.
Scope {
    id: root

    // The item that fills the window.
    required property Item stage
    // The card in it, whose implicit width sets that of the window.
    required property Item content
    required property TextInput field
    required property Placement placement
    required property Machine machine
    required property HyprlandEvents hyprland
    required property bool released
    required property color scrim
    // Whether the window has turned out to be a real layer surface.
    property bool supported: false
    // The name of the monitor that the window was last drawn on.
    property string drawnOn
    readonly property ShellScreen drawnScreen: Quickshell.screens.find(each => each.name === drawnOn) ?? null

    // The compositor has no layer shell.
    signal unsupported

    // Opens or closes the window, as the machine says.
    function updateWindow(): void {
        const place = machine.place;
        // With no screen named, the compositor picks the focused one.
        if (machine.windowUp)
            window.screen = place === "same" ? drawnScreen : (Quickshell.screens[place] ?? null);
        if (machine.windowUp || machine.phase === "closed")
            drawnOn = "";
        scrimDelay.over = false;
        window.visible = machine.windowUp;
    }

    // The window is as narrow as the content, for a quick first frame, and as tall as the screen, so that it never resizes.
    PanelWindow { // qmllint disable uncreatable-type
        id: window

        visible: false
        color: "transparent"
        // This keeps the window clear of an on-screen keyboard.
        exclusionMode: ExclusionMode.Normal
        exclusiveZone: 0
        anchors.top: true
        anchors.bottom: true
        anchors.left: root.placement.atLeft || root.placement.fillsWidth
        anchors.right: root.placement.atRight || root.placement.fillsWidth
        // Quickshell does not describe the type of `margins` to the linter.
        // qmllint disable unqualified unresolved-type missing-property
        margins.left: root.placement.atLeft ? root.placement.margin : 0
        margins.right: root.placement.atRight ? root.placement.margin : 0
        // qmllint enable unqualified unresolved-type missing-property
        implicitWidth: Math.min(root.content.implicitWidth, screen?.width ?? Infinity)
        implicitHeight: 1
        // While another window has the keyboard, clicks beside the card must reach that window.
        mask: root.released || root.machine.phase === "displaced" ? contentOnly : null
        WlrLayershell.namespace: "quickshell-polkit"
        WlrLayershell.layer: WlrLayer.Overlay
        WlrLayershell.keyboardFocus: root.machine.wantsKeyboard ? WlrKeyboardFocus.Exclusive : WlrKeyboardFocus.None
        // The compositor closes the window when its monitor is unplugged.
        onClosed: root.machine.feed("monitorGone", null)
        Component.onCompleted: root.stage.parent = contentItem
    }

    Region {
        id: contentOnly

        item: root.content
    }

    // The scrim opens a moment after the card. Making its window delays keystrokes, and the time of the first keystroke
    // tells whether the prompt has cut into a sentence.
    Timer {
        id: scrimDelay

        property bool over: false

        interval: 100
        running: root.machine.settled && !over
        onTriggered: over = true
    }

    Scrim {
        visible: window.visible && root.machine.seen && scrimDelay.over && !root.released && root.scrim.a > 0
        screen: root.drawnScreen
        content: root.content
        placement: root.placement
        shade: root.scrim
    }

    LazyLoader {
        active: root.drawnOn !== ""

        FocusHints {
            hyprland: root.hyprland
            machine: root.machine
        }
    }

    LazyLoader {
        active: root.machine.catcher !== "none"

        KeyCatcher {
            screen: root.drawnScreen
            machine: root.machine
            field: root.field
        }
    }

    NiriLayers {
        machine: root.machine
    }

    Connections {
        target: root.machine

        function onWindowUpChanged(): void {
            root.updateWindow();
        }

        function onPhaseChanged(): void {
            if (root.machine.phase === "claiming" || root.machine.phase === "holding")
                root.drawnOn = root.stage.Screen.name;
        }
    }

    // When its monitor is unplugged, sway may leave the window open, with the keyboard and no frames.
    Connections {
        target: Quickshell

        function onScreensChanged(): void {
            if (root.drawnOn && !Quickshell.screens.some(each => each.name === root.drawnOn))
                root.machine.feed("monitorGone", null);
        }
    }

    Connections {
        target: root.stage.Window.window
        enabled: root.machine.phase === "hidden"
        // `exposed` is a private signal of Quickshell's. If a version lacks it, the claim takes one frame more.
        ignoreUnknownSignals: true

        function onExposed(): void {
            root.machine.feed("exposed", null);
        }

        // Quickshell sends the claim when it polishes the window. It has already done that for this frame, so it is asked again.
        function onAfterAnimating(): void {
            root.machine.feed("drawing", null);
            if (root.machine.wantsKeyboard)
                window.contentItem.ensurePolished();
        }
    }

    Connections {
        target: root.stage.Window.window
        enabled: !root.supported

        // Quickshell does not say whether layer shell works. A layer surface is given its size before its first frame,
        // and any other window keeps Qt's default, a square of 500 pixels.
        function onFrameSwapped(): void {
            const square = window.width === window.height && (window.width === 500 || window.width !== window.implicitWidth);
            root.supported = window.height > 1 && !square;
            if (!root.supported)
                Qt.callLater(root.unsupported);
        }
    }
}
