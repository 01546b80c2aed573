import QtQuick
import Quickshell
import Quickshell.Wayland

// Dims the screen, also over a fullscreen window. It opens after the card and so lies above it, which is why it has a hole.
PanelWindow { // qmllint disable uncreatable-type
    id: root

    required property Item content
    required property Placement placement
    required property color shade
    // The hole is a pixel smaller than the card, so that rounding leaves no bright seam.
    readonly property rect hole: Qt.rect(placement.leftIn(width) + 1, content.y + 1, content.width - 2, content.height - 2)
    readonly property real radius: (content as Rectangle)?.radius ?? 0

    color: "transparent"
    exclusionMode: ExclusionMode.Normal
    exclusiveZone: 0
    anchors.top: true
    anchors.bottom: true
    anchors.left: true
    anchors.right: true
    WlrLayershell.namespace: "quickshell-polkit-scrim"
    WlrLayershell.layer: WlrLayer.Overlay
    mask: Region {
        item: corners
        intersection: Intersection.Xor
    }

    Rectangle {
        width: root.width
        height: corners.y
        color: root.shade
    }

    Rectangle {
        y: corners.y + corners.height
        width: root.width
        height: root.height - y
        color: root.shade
    }

    Rectangle {
        y: corners.y
        width: corners.x
        height: corners.height
        color: root.shade
    }

    Rectangle {
        x: corners.x + corners.width
        y: corners.y
        width: root.width - x
        height: corners.height
        color: root.shade
    }

    // The hole. Its thick rounded border, clipped, dims what shows outside the card's round corners.
    Item {
        id: corners

        x: root.hole.x
        y: root.hole.y
        width: root.hole.width
        height: root.hole.height
        clip: true

        Rectangle {
            anchors.fill: parent
            anchors.margins: -root.radius
            radius: root.radius * 2
            color: "transparent"
            border.color: root.shade
            border.width: root.radius
        }
    }
}
