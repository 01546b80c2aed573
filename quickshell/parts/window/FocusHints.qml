import QtQuick
import Quickshell
import Quickshell.Io
import Quickshell.Wayland

// Passes the machine the hints that a compositor gives of who else has the keyboard: a window, a launcher or a lock screen.
Scope {
    id: root

    required property Machine machine
    required property HyprlandEvents hyprland
    readonly property bool windowActive: ToplevelManager.toplevels.values.some(window => window.activated)

    function hint(hint: var): void {
        machine.feed("hint", {
            hint
        });
    }

    onWindowActiveChanged: hint({
        of: "window",
        active: windowActive
    })

    // Hyprland gives the keyboard back neither when a launcher closes nor after an unlock.
    Connections {
        target: root.hyprland

        function onHeard(name: string, data: string): void {
            if ((name === "openlayer" || name === "closelayer") && !data.startsWith("quickshell-polkit"))
                root.hint({
                    of: "layer",
                    name: data,
                    open: name === "openlayer"
                });
        }
    }

    // Hyprland has no event for a lock, and may go on drawing the card behind one, so it is asked.
    Process {
        id: locked

        command: ["hyprctl", "locked"]
        stdout: SplitParser {
            onRead: line => {
                if (line === "true")
                    root.hint({
                        of: "lock"
                    });
            }
        }
    }

    Timer {
        interval: 500
        repeat: true
        triggeredOnStart: true
        running: root.hyprland.present && root.machine.phase === "displaced"
        onTriggered: locked.running = true
    }
}
