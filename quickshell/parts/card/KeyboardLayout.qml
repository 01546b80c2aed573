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

    // SWAYSOCK and the like may be left over from another session, so an answer that can't be read is ignored.
    function read(json: string, take: var): void {
        try {
            name = take(JSON.parse(json));
        } catch (error) {}
    }

    function readSway(json: string): void {
        read(json, message => {
            swayKeyboards = Layouts.swayKeyboards(swayKeyboards, message);
            return Layouts.ofSway(swayKeyboards);
        });
    }

    function readNiri(json: string): void {
        read(json, event => {
            niriLayouts = Layouts.niriLayouts(niriLayouts, event);
            return Layouts.ofNiri(niriLayouts);
        });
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
            onRead: line => root.readNiri(line)
        }
        onConnectionStateChanged: {
            write('"EventStream"\n');
            flush();
        }
    }
}
