import QtQuick

// An almost invisible pixel that reports its window's frames and focus to the machine, and changes when a frame is wanted.
Rectangle {
    id: root

    required property Machine machine

    width: 1
    height: 1
    color: "gray"
    opacity: 0.01
    Window.onActiveChanged: machine.feed("focus", {
        active: Window.active
    })
    Window.onWindowChanged: machine.feed("reshaped", null)
    Window.onHeightChanged: machine.feed("reshaped", null)

    Connections {
        target: root.machine

        // A frame with no change in it would not reach the compositor.
        function onEffect(effect: var): void {
            if (effect.type === "nudge")
                root.opacity = root.opacity > 0.015 ? 0.01 : 0.02;
        }
    }

    Connections {
        target: root.Window.window

        function onFrameSwapped(): void {
            root.machine.feed("frame", null);
        }
    }
}
