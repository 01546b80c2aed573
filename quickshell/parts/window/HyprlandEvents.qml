pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import Quickshell.Io

// Hyprland's stream of events. It is connected only while `wanted`, so that an idle dialog is never woken.
Scope {
    id: root

    required property bool wanted
    readonly property string signature: Quickshell.env("HYPRLAND_INSTANCE_SIGNATURE") ?? ""
    readonly property bool present: signature !== ""

    signal heard(string name, string data)

    // A Socket that has once failed to connect never tries again, so each use gets a new one.
    Instantiator {
        active: root.present && root.wanted

        Socket {
            path: `${Quickshell.env("XDG_RUNTIME_DIR")}/hypr/${root.signature}/.socket2.sock`
            connected: true
            parser: SplitParser {
                onRead: line => root.heard(line.split(">>")[0], line.slice(line.indexOf(">>") + 2))
            }
        }
    }
}
