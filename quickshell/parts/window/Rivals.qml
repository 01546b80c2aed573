import QtQuick
import Quickshell
import Quickshell.Io
import Quickshell.Wayland

// Tells the machine what the compositor lets on about who else has the keyboard.
Scope {
    id: root

    required property Machine machine
    readonly property string hyprland: Quickshell.env("HYPRLAND_INSTANCE_SIGNATURE") ?? ""
    readonly property bool windowActive: ToplevelManager.toplevels.values.some(window => window.activated)

    function hint(hint: var): void {
        machine.feed({ type: "hint", hint });
    }

    onWindowActiveChanged: hint({ of: "window", active: windowActive })

    // Hyprland gives the keyboard back neither when a launcher closes nor after an unlock.
    Socket {
        path: root.hyprland && `${Quickshell.env("XDG_RUNTIME_DIR")}/hypr/${root.hyprland}/.socket2.sock`
        connected: root.hyprland !== ""
        parser: SplitParser {
            onRead: line => {
                const found = /^(open|close)layer>>(?!quickshell-polkit)(.*)/.exec(line);
                if (found)
                    root.hint({ of: "layer", name: found[2], open: found[1] === "open" });
            }
        }
    }

    Process {
        id: locked

        command: ["hyprctl", "locked"]
        stdout: SplitParser {
            onRead: line => line === "true" && root.hint({ of: "lock" })
        }
    }

    Timer {
        interval: 500
        repeat: true
        triggeredOnStart: true
        running: root.hyprland !== "" && root.machine.phase === "displaced"
        onTriggered: locked.running = true
    }
}
