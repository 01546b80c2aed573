import QtQuick
import Quickshell
import Quickshell.Io
import "layouts.js" as Layouts

// The active keyboard layout, from sway, Hyprland or niri. It exists only while a request is seen.
Scope {
    id: root

    // Empty where there is only one layout, or the compositor does not tell.
    property string name

    readonly property bool onSway: Boolean(Quickshell.env("SWAYSOCK"))
    readonly property string hyprland: Quickshell.env("HYPRLAND_INSTANCE_SIGNATURE") ?? ""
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

        running: root.hyprland !== ""
        command: ["hyprctl", "-j", "devices"]
        stdout: StdioCollector {
            onStreamFinished: root.read(text, Layouts.ofHyprland)
        }
    }

    Socket {
        path: root.hyprland && `${Quickshell.env("XDG_RUNTIME_DIR")}/hypr/${root.hyprland}/.socket2.sock`
        connected: root.hyprland !== ""
        parser: SplitParser {
            // A process that is told to run while it runs starts again when it ends.
            onRead: line => line.startsWith("activelayout>>") && (devices.running = true)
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
