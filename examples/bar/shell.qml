// A bar for sway with workspaces, CPU, memory, a clock and the indicator, plus the dialog.
// Run it: quickshell -p examples/bar
pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import Quickshell.I3
import "polkit"

ShellRoot {
    PolkitTheme {
        id: look

        dark: true
    }

    PolkitDialog {
        theme: look
    }

    Load {
        id: load
    }

    SystemClock {
        id: clock

        precision: SystemClock.Minutes
    }

    component Segment: Text {
        color: look.text
        font.pixelSize: 13
        height: 24
        verticalAlignment: Text.AlignVCenter
        textFormat: Text.PlainText
    }

    // qmllint disable uncreatable-type
    PanelWindow {
        anchors.top: true
        anchors.left: true
        anchors.right: true
        implicitHeight: 32
        color: look.surface

        Row {
            x: 12
            y: 4
            spacing: 12

            Repeater {
                model: I3.workspaces

                Segment {
                    id: workspace

                    required property I3Workspace modelData

                    text: modelData.name
                    color: modelData.focused ? look.accent : look.mutedText

                    TapHandler {
                        onTapped: workspace.modelData.activate()
                    }
                }
            }
        }

        Row {
            anchors.right: parent.right
            anchors.rightMargin: 12
            y: 4
            spacing: 16

            PolkitIndicator {
                theme: look
            }
            Segment {
                text: `CPU ${load.cpu}%`
            }
            Segment {
                text: `MEM ${load.memory}%`
            }
            Segment {
                text: Qt.formatDateTime(clock.date, "ddd d MMM  hh:mm")
            }
        }
    }
}
