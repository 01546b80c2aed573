import QtQuick

// Whether the user can see the window that this is in. Neither sign is enough alone: sway gives the keyboard to a
// window behind its lock screen and never draws it, and Hyprland may draw one there and never gives it the keyboard.
Item {
    id: root

    enum Status {
        // No frames come. It does not ask for the keyboard.
        Hidden,
        // Frames come, and it has asked for the keyboard.
        Claiming,
        // It was drawn and had the keyboard, but the focus has moved, a key has come or a frame is late.
        Doubted,
        Seen
    }

    // Whether the window should be there at all.
    required property bool watching
    // Whether other windows may have the keyboard while this one is in view.
    required property bool sharesKeyboard
    property int status: Sight.Hidden
    // Whether a tap has stood in for the keyboard, on a seat that has none.
    property bool tapped: false
    readonly property bool focused: Window.active || tapped

    // A window that nobody draws still gets two or three frames.
    readonly property int proofFrames: 4
    property int framesOwed: 0
    property bool awaitingFrame: false
    // The focus has moved, an Enter waits or a key has come while a frame was late, and no run of frames since.
    property bool stirred: false
    property bool wasSeen: false
    // Its frames have stopped, or the keyboard has not come, for a second.
    property bool keptWaiting: false
    property real lastFrameAt: 0
    property real claimedAt: 0
    // In milliseconds, counted in ticks so that a stall of this process is not held against the compositor.
    property int waited: 0
    property int waitedBefore: 0
    // Two slow frames in a row are a slow machine. One is a stall, or a lock.
    property int pace: 0
    readonly property bool overdue: waited >= Math.max(1000, 2 * pace)
    // Frames have begun and stopped, so it is not just slow to come up.
    readonly property bool undrawn: framesOwed < proofFrames && overdue
    // Unseen for another reason than that the window is still coming up.
    readonly property bool covered: status <= Sight.Claiming && (wasSeen || keptWaiting)
    // A lock takes the focus. With the focus, a late frame is more likely a busy machine.
    readonly property int patience: Math.max(4 * pace, !focused ? 750 : stirred ? 2000 : 6000)

    // A run of frames has come.
    signal proven
    // It was not hidden, and now is.
    signal lost

    function nudge(): void {
        awaitingFrame = true;
        pixel.opacity = pixel.opacity > 0.015 ? 0.01 : 0.02;
    }

    function prove(): void {
        framesOwed = proofFrames;
        nudge();
    }

    function doubt(): void {
        if (status === Sight.Seen)
            status = Sight.Doubted;
        prove();
    }

    function stir(): void {
        if (!stirred)
            waited = 0;
        stirred = true;
    }

    // sway can hand the keyboard back behind its lock, so a key proves nothing, except that the compositor is alive.
    function keyCame(): void {
        if (waited > 0)
            stir();
        doubt();
    }

    // This process may have been stopped since the last frame, and no timer has told it so yet.
    function doubtIfStale(): void {
        if (Date.now() - lastFrameAt > 1500)
            doubt();
    }

    function startOver(): void {
        status = Sight.Hidden;
        tapped = stirred = false;
        waited = waitedBefore = 0;
        prove();
    }

    function frame(): void {
        if (!watching || !awaitingFrame)
            return;
        lastFrameAt = Date.now();
        pace = Math.min(waited, waitedBefore, 10000);
        waitedBefore = waited;
        waited = 0;
        awaitingFrame = false;
        if (framesOwed === 0)
            return;
        if (--framesOwed > 0)
            return nudge();
        stirred = false;
        if (status === Sight.Hidden)
            claimedAt = lastFrameAt;
        status = focused || (sharesKeyboard && status > Sight.Claiming) ? Sight.Seen : Sight.Claiming;
        proven();
    }

    onWatchingChanged: {
        wasSeen = keptWaiting = false;
        startOver();
    }
    onStatusChanged: wasSeen = wasSeen || status > Sight.Claiming
    onSharesKeyboardChanged: tapped = false
    onFocusedChanged: {
        if (status === Sight.Hidden)
            return;
        stirred = true;
        if (focused && status === Sight.Claiming)
            status = Sight.Doubted;
        doubt();
    }
    // A resize brings frames of its own, drawn or not.
    Window.onHeightChanged: status === Sight.Hidden && prove()

    // A frame with no change in it would not reach the compositor.
    Rectangle {
        id: pixel

        width: 1
        height: 1
        color: "gray"
        opacity: 0.01
    }

    Connections {
        target: root.Window.window

        function onFrameSwapped(): void {
            root.frame();
        }
    }

    Timer {
        interval: root.status === Sight.Doubted ? 250 : 500
        repeat: true
        running: root.watching
        onTriggered: {
            if (root.status === Sight.Claiming ? Date.now() - root.claimedAt > 1000 : root.undrawn)
                root.keptWaiting = true;
            if (!root.awaitingFrame)
                return root.focused ? root.nudge() : root.prove();
            root.waited += interval;
            if (root.status === Sight.Hidden)
                return;
            if (root.waited >= root.patience) {
                root.startOver();
                root.lost();
            } else if (root.status === Sight.Seen && root.waited >= 1000) {
                root.doubt();
            }
        }
    }
}
