import QtQuick
import Quickshell
import "polkit"

// A plugin from a shell's registry comes without the agent, and would then just never show anything. This says so once.
Scope {
    id: root

    required property PolkitDialog dialog
    // A notification from a desktop plugin that has found no agent. %1 is the agent's name, %2 a command.
    readonly property string advice: dialog.strings.tr("Password prompts need the program %1. Install its package, or run “%2” in its source.")

    Timer {
        // At login the agent may start after the shell.
        interval: 8000
        running: true
        onTriggered: {
            if (root.dialog.agent.isConnected)
                return;
            const name = "quickshell-polkit-agent";
            const text = root.advice.arg(name).arg("npm run setup");
            const service = "org.freedesktop.Notifications";
            console.warn(text);
            // Any system with logind has busctl, and not each has notify-send.
            const notify = ["busctl", "--user", "call", service, "/org/freedesktop/Notifications", service, "Notify"];
            Quickshell.execDetached([...notify, "susssasa{sv}i", name, "0", "dialog-password", name, text, "0", "0", "0"]);
        }
    }
}
