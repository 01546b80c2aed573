import QtQuick
import Quickshell
import "file:///opt/agent/quickshell"

ShellRoot {
    PolkitDialog {
        id: dialog

        theme.dark: !Quickshell.env("LIGHT")
        Component.onCompleted: Quickshell.env("SCRIM") && (theme.scrim = Quickshell.env("SCRIM"))
    }

    Probe {
        readonly property var conversation: dialog.card.conversation // qmllint disable missing-property

        target: dialog.card
        extra: ({
                connected: dialog.agent.isConnected,
                cookie: conversation.cookie,
                ready: conversation.promptKey !== "" && conversation.promptKey === conversation.drawnPromptKey && conversation.promptKey !== conversation.answeredPromptKey,
                guarded: conversation.guarded,
                screen: dialog.card.Screen.name
            })
    }
}
