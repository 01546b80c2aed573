import Quickshell
import "file:///opt/agent/quickshell"

ShellRoot {
    PanelWindow { // qmllint disable uncreatable-type
        anchors.top: true
        anchors.left: true
        anchors.right: true
        implicitHeight: 32

        PolkitIndicator {
            id: indicator
        }
    }

    Probe {
        target: indicator
        extra: ({ connected: indicator.status.registered })
    }
}
