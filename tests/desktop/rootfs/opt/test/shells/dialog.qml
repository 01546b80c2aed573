import QtQuick
import Quickshell
import "file:///opt/agent/quickshell"

ShellRoot {
    PolkitDialog {
        id: dialog

        theme.dark: !Quickshell.env("LIGHT")
        // OVERRIDES
    }

    Probe {
        readonly property var conversation: dialog.card.conversation

        target: dialog.card
        extra: ({
                connected: dialog.agent.isConnected,
                cookie: conversation.cookie,
                ready: conversation.promptKey !== "" && conversation.promptKey === conversation.drawnPromptKey && conversation.promptKey !== conversation.answeredPromptKey,
                guarded: conversation.guarded,
                surface: String(dialog.card.color)
            })
    }
}
