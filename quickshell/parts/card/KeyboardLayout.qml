import QtQuick
import Quickshell
import Quickshell.Io
import "../window"
import "layouts.js" as Layouts

// The active keyboard layout, from sway, Hyprland or niri. It exists only while a request is seen.
Scope {
    id: root

    required property HyprlandEvents hyprland
    // Empty where there is only one layout, or the compositor does not tell.
    property string name

    readonly property bool onSway: Boolean(Quickshell.env("SWAYSOCK"))
    readonly property string niri: Quickshell.env("NIRI_SOCKET") ?? ""
    property var swayKeyboards: []
    property var niriLayouts: null

    // A variable may be left from another session, so a source that says nothing useful changes nothing.
    function read(json: string, take: var): void {
        try {
            name = take(JSON.parse(json));
        } catch (error) {}
    }

    function readSway(json: string): void {
        read(json, message => Layouts.ofSway(swayKeyboards = Layouts.swayKeyboards(swayKeyboards, message)));
    }

    Process {
        running: root.onSway
        command: ["swaymsg", "--raw", "--monitor", "--type", "subscribe", '["input"]']
        stdout: SplitParser {
            onRead: line => root.readSway(line)
        }
    }

    Process {
        running: root.onSway
        command: ["swaymsg", "--raw", "--type", "get_inputs"]
        stdout: StdioCollector {
            onStreamFinished: root.readSway(text)
        }
    }

    Process {
        id: devices

        running: root.hyprland.present
        command: ["hyprctl", "-j", "devices"]
        stdout: StdioCollector {
            onStreamFinished: root.read(text, Layouts.ofHyprland)
        }
    }

    Connections {
        target: root.hyprland

        // A process that is told to run while it runs starts again when it ends.
        function onHeard(name: string): void {
            if (name === "activelayout")
                devices.running = true;
        }
    }

    Socket {
        path: root.niri
        connected: root.niri !== ""
        parser: SplitParser {
            onRead: line => root.read(line, event => Layouts.ofNiri(root.niriLayouts = Layouts.niriLayouts(root.niriLayouts, event)))
        }
        onConnectionStateChanged: {
            write('"EventStream"\n');
            flush();
        }
    }
}
