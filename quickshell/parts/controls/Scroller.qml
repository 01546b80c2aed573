import QtQuick
import "../.."

// A column that scrolls once it is taller than `limit`, so that no text is cut or pushes the rest away.
Item {
    id: root

    required property PolkitTheme theme
    // What a screen reader calls it.
    required property string name
    required property real limit
    default property alias content: column.data
    property alias spacing: column.spacing
    // The width that is kept free beside the content, for the scroll bar.
    property real gutter: 10
    property real barInset: 0
    // The card has one scroll bar at most. A box that scrolls and may not show its bar has an arrow instead.
    property bool showsBar: true
    readonly property alias column: column
    // How far it is scrolled.
    readonly property real position: view.contentY
    // What a screen reader says of it after its name.
    property string description
    readonly property real contentWidth: column.width
    readonly property bool overflows: column.height > limit + 0.5

    // Sent before End scrolls it, for content that is laid out only when it is needed.
    signal aboutToShowEnd

    function scrollTo(y: real): void {
        view.contentY = Math.max(0, Math.min(y, column.height - height));
    }

    // Scrolls no further than it takes to show the item, or else its top.
    function reveal(item: Item): void {
        const top = item.mapToItem(column, 0, 0).y;
        scrollTo(Math.min(top - 6, Math.max(view.contentY, top + item.height + 6 - height)));
    }

    implicitHeight: Math.ceil(Math.min(column.height, limit))
    activeFocusOnTab: overflows || activeFocus
    Keys.onPressed: event => {
        if (event.key === Qt.Key_End) {
            aboutToShowEnd();
            column.forceLayout();
        }
        const steps = {
            [Qt.Key_Up]: -20,
            [Qt.Key_Down]: 20,
            [Qt.Key_PageUp]: -height,
            [Qt.Key_PageDown]: height,
            [Qt.Key_Home]: -column.height,
            [Qt.Key_End]: column.height
        };
        event.accepted = overflows && event.key in steps;
        if (event.accepted)
            scrollTo(view.contentY + steps[event.key]);
    }
    Accessible.role: Accessible.Pane
    Accessible.name: name
    Accessible.description: description

    Flickable {
        id: view

        anchors.fill: parent
        contentHeight: column.height
        boundsBehavior: Flickable.StopAtBounds
        interactive: root.overflows
        clip: true

        Column {
            id: column

            x: root.LayoutMirroring.enabled ? root.gutter : 0
            width: root.width - root.gutter
        }
    }

    Rectangle {
        anchors.right: parent.right
        anchors.rightMargin: root.barInset
        width: 5
        height: root.height
        radius: 2.5
        visible: root.overflows && root.showsBar
        color: root.theme.border

        Rectangle {
            y: (root.height - height) * view.contentY / Math.max(1, column.height - root.height)
            width: parent.width
            height: Math.max(16, root.height * view.visibleArea.heightRatio)
            radius: parent.radius
            color: root.activeFocus ? root.theme.accent : root.theme.mutedText
        }
    }

    Glyph {
        readonly property string direction: view.atYEnd ? "up" : "down"

        anchors.right: parent.right
        anchors.rightMargin: root.barInset - 4
        anchors.bottom: parent.bottom
        visible: root.overflows && !root.showsBar
        name: visible ? direction : ""
        color: root.theme.mutedText
    }

    Rectangle {
        anchors.fill: parent
        anchors.margins: root.barInset > 0 ? 0 : -3
        radius: 4
        visible: root.activeFocus
        color: "transparent"
        border.color: root.theme.accent
        border.width: 2
    }
}
