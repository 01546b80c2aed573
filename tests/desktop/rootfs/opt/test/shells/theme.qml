import QtQuick
import Quickshell
import "file:///opt/agent/quickshell"

// A dialog in the desktop's look. It reports its theme, with what $SET, in JSON, sets on it.
ShellRoot {
    PolkitDialog {
        id: dialog

        readonly property var names: ["dark", "highContrast", "reducedMotion", "surface", "raised", "field", "border", "text", "mutedText", "accent", "accentText", "link", "error", "warning", "scrim", "fontSize", "radius"]

        Component.onCompleted: Object.assign(theme, JSON.parse(Quickshell.env("SET") || "{}"))
    }

    Probe {
        target: dialog.card
        extra: dialog.names.reduce((all, name) => {
            const value = dialog.theme[name];
            return Object.assign(all, { [name]: typeof value === "object" ? String(value) : value });
        }, { connected: dialog.agent.isConnected })
    }
}
