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
    // What is drawn, in the middle of the screen. It needs an implicit size.
    default property Item content
    // Where the answer is typed. It is given the focus, and is emptied whenever what it holds is outdated.
    required property TextInput field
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
    // Whether the user can see it.
    readonly property bool seen: eyes.status > Sight.Claiming
    // Whether it is an ordinary window, as on X11 and where the compositor has no layer shell.
    readonly property bool floating: !Qt.platform.pluginName.startsWith("wayland") || stage.noLayerShell
    readonly property Conversation conversation: talk
    // `speech.say(["…"])` reaches a screen reader. It also keeps Orca from saying each key of an answer aloud.
    readonly property Speech speech: Speech {
        wanted: root.seen && eyes.focused
        language: root.language
        title: root.title
    }

    // Sends what is in `field`, or allows a request that asks for confirmation. Call it on Enter.
    function accept(): void {
        talk.accept(() => field.text);
    }

    function dismiss(): void {
        talk.dismiss();
    }

    onContentChanged: content.parent = stage
    onRequestChanged: released = released && request !== null && request.cookie === stage.cookie

    Conversation {
        id: talk

        agent: root.agent
        sight: eyes
        errorMs: root.errorMs
        // Unlike clear(), this can't be undone.
        onOutdated: root.field.text = ""
        onCookieChanged: stage.cookie = cookie
        onDrainingChanged: stage.settleFocus()
    }

    Presence {
        agent: root.agent
        sight: eyes
        typing: talk.midAnswer
    }

    // Built once, ahead of the first request, and lent to whichever window there is.
    Item {
        id: stage

        property bool noLayerShell: false
        property string cookie

        function settleFocus(): void {
            (talk.draining ? sink : root.field).forceActiveFocus();
        }

        anchors.fill: parent
        Window.onWindowChanged: settleFocus()
        Window.onActiveFocusItemChanged: talk.draining && Qt.callLater(settleFocus)
        Keys.onEscapePressed: event => event.isAutoRepeat || talk.dismiss()

        Sight {
            id: eyes

            x: stage.width / 2
            y: stage.height / 2
            z: 1
            watching: talk.shown !== null
            sharesKeyboard: root.released || root.floating
        }

        Item {
            id: sink

            Keys.onPressed: event => {
                event.accepted = true;
                talk.dropped();
            }
        }

        // Not a click: Hyprland lets the pointer reach a window behind its lock screen.
        TapHandler {
            acceptedDevices: PointerDevice.TouchScreen
            enabled: eyes.status === Sight.Claiming && !root.released
            onTapped: eyes.tapped = true
        }

        Binding {
            target: root.content?.anchors ?? null
            property: "centerIn"
            value: stage
        }
    }

    Connections {
        target: root.field

        function onTextEdited(): void {
            talk.typed();
        }
    }

    Connections {
        target: stage.Window.window

        function onFrameSwapped(): void {
            talk.drawn();
        }
    }

    LazyLoader {
        active: !root.floating

        Overlay {
            stage: stage
            content: root.content
            shown: eyes.watching
            sight: eyes
            released: root.released
            scrim: root.scrim
            onUnsupported: stage.noLayerShell = true
        }
    }

    LazyLoader {
        active: root.floating && eyes.watching

        FloatingWindow {
            title: root.title
            color: "transparent"
            implicitWidth: Math.min(root.content.implicitWidth, screen?.width ?? Infinity)
            implicitHeight: root.content.height
            // A fixed size also tells a tiling window manager to float it.
            minimumSize: Qt.size(implicitWidth, implicitHeight)
            maximumSize: minimumSize
            onClosed: talk.dismiss()
            Component.onCompleted: {
                stage.parent = contentItem;
                eyes.startOver();
            }
        }
    }
}
