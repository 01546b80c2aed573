pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import "parts/speech"
import "parts/window"

// The window for a dialog of your own. It takes the keyboard only while it is seen, tells the agent so, and lets
// an answer through only to a question that was drawn.
Scope {
    id: root

    required property PolkitAgent agent
    // What is drawn. It needs an implicit size.
    default property Item content
    // Where the answer is typed. It is given the focus, and is emptied whenever what it holds is outdated.
    required property TextInput field
    // Where it is drawn: "center", "top", "bottom", "left", "right", or a corner such as "top-right".
    property string position: "center"
    // Dims the rest of the screen.
    property color scrim: "transparent"
    // The title, where it is an ordinary window.
    property string title
    // The language of what is spoken, such as "de".
    property string language: "en"
    // How long `request` stays after a final error, in milliseconds.
    property int errorMs: 0
    // While true, other windows have the keyboard, and nothing can be answered.
    property bool released: false
    // The request to draw, or null. It outlasts the agent's while an error is shown or keys are dropped.
    readonly property var request: talk.shown
    // The question that `accept` answers, or null: PAM's prompt, or a password beside a reader or a key.
    readonly property var prompt: talk.prompt
    // Why keys or an Enter do not do what the user expects: the name of a text in PolkitStrings, or empty.
    readonly property string notice: talk.notice
    // Whether the user can see it.
    readonly property bool seen: logic.seen
    // Whether it is an ordinary window, as on X11 and where the compositor has no layer shell.
    readonly property bool floating: !Qt.platform.pluginName.startsWith("wayland") || stage.noLayerShell
    readonly property Conversation conversation: talk
    // `speech.say(["…"])` reaches a screen reader. It also keeps Orca from saying each key of an answer aloud.
    readonly property Speech speech: Speech {
        wanted: root.seen && logic.focused
        language: root.language
        title: root.title
    }

    // Sends what is in `field`, or allows a request that asks for confirmation. Call it on Enter.
    function accept(): void {
        presence.acted = true;
        talk.press("enter");
    }

    function dismiss(): void {
        talk.dismiss();
    }

    onContentChanged: content.parent = stage
    onReleasedChanged: stage.arrange()
    onFloatingChanged: stage.arrange()
    onErrorMsChanged: stage.arrange()
    Component.onCompleted: stage.arrange()

    Machine {
        id: logic

        onDrainingChanged: stage.settleFocus()
    }

    Conversation {
        id: talk

        agent: root.agent
        machine: logic
        field: root.field
        onCookieChanged: root.released = false
    }

    Presence {
        id: presence

        agent: root.agent
        machine: logic
    }

    Placement {
        id: placement

        // The compositor places an ordinary window.
        position: root.floating ? "center" : root.position
        content: root.content
        screenWidth: stage.Screen.width || Infinity
        usableHeight: stage.height
    }

    // Built once, ahead of the first request, and lent to whichever window there is.
    Item {
        id: stage

        property bool noLayerShell: false
        readonly property int screens: Quickshell.screens.length
        readonly property string compositor: root.agent?.compositor ?? ""

        function arrange(): void {
            logic.feed("settings", {
                released: root.released,
                floating: root.floating,
                screens,
                errorMs: root.errorMs
            });
        }

        function settleFocus(): void {
            (logic.draining ? sink : root.field).forceActiveFocus();
        }

        anchors.fill: parent
        onScreensChanged: arrange()
        onCompositorChanged: logic.feed("compositor", {
            name: compositor
        })
        Window.onWindowChanged: settleFocus()
        Window.onActiveFocusItemChanged: logic.draining && Qt.callLater(settleFocus)
        Keys.onEscapePressed: event => event.isAutoRepeat || talk.dismiss()
        // Those that nothing on the card has taken.
        Keys.onPressed: event => {
            presence.acted = true;
            const shortcut = [Qt.Key_Meta, Qt.Key_Super_L, Qt.Key_Super_R, Qt.Key_Alt, Qt.Key_Control].includes(event.key);
            logic.feed("key", {
                kind: shortcut ? "shortcut" : event.text ? "character" : "other"
            });
        }

        Sensor {
            x: stage.width / 2
            y: stage.height / 2
            z: 1
            machine: logic
        }

        Item {
            id: sink

            // Escape closes a card that has ended, and must not dismiss the request that has taken its place.
            Keys.onPressed: event => {
                event.accepted = event.key !== Qt.Key_Escape || logic.showing === "open";
                if (event.accepted)
                    logic.feed("key", {
                        kind: "character"
                    });
            }
        }

        // Not a click: Hyprland lets the pointer reach a window behind its lock screen.
        TapHandler {
            acceptedDevices: PointerDevice.TouchScreen
            enabled: !logic.focused
            onTapped: logic.feed("tap", null)
        }

        Item {
            anchors.fill: parent
            z: 1

            PointHandler {
                onActiveChanged: presence.acted = true
            }

            PointHandler {
                acceptedDevices: PointerDevice.Mouse | PointerDevice.TouchPad
                enabled: logic.phase === "displaced"
                onActiveChanged: active && logic.feed("hint", {
                    hint: {
                        of: "click"
                    }
                })
            }
        }

        Item {
            id: band

            y: placement.bandTop
            width: stage.width
            height: placement.bandHeight
        }

        Binding {
            target: root.content?.anchors ?? null
            property: "centerIn"
            value: band
        }
    }

    LazyLoader {
        active: !root.floating

        Overlay {
            stage: stage
            content: root.content
            field: root.field
            placement: placement
            machine: logic
            hyprland: talk.hyprland
            released: root.released
            scrim: root.scrim
            onUnsupported: stage.noLayerShell = true
        }
    }

    LazyLoader {
        active: root.floating && logic.windowUp

        FloatingWindow {
            title: root.title
            color: "transparent"
            implicitWidth: Math.min(root.content.implicitWidth, screen?.width ?? Infinity)
            implicitHeight: root.content.height
            // A fixed size also tells a tiling window manager to float it.
            minimumSize: Qt.size(implicitWidth, implicitHeight)
            maximumSize: minimumSize
            onClosed: talk.dismiss()
            Component.onCompleted: stage.parent = contentItem
        }
    }
}
