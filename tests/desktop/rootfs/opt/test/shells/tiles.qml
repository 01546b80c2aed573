import QtQuick
import Quickshell

// Lays four screenshots side by side, for a screenshot of them all.
FloatingWindow {
    Grid {
        id: grid

        columns: 2

        Repeater {
            model: 4

            Image {
                required property int index

                source: `file:///tmp/tile-${index}.png`
            }
        }
    }

    Connections {
        target: grid.Window.window

        function onFrameSwapped(): void {
            console.info("drawn");
        }
    }
}
