import QtQuick
import ".."

// A column that scrolls once it is taller than `limit`, so that no text is cut or pushes the rest away.
Item {
    id: root

    required property PolkitTheme theme
    // What a screen reader calls it.
    required property string name
    required property real limit
    default property alias content: column.data
    property alias spacing: column.spacing
    readonly property real contentWidth: column.width
    readonly property bool overflows: column.height > limit

    function scrollTo(y: real): void {
        view.contentY = Math.max(0, Math.min(y, column.height - height));
    }

    implicitHeight: Math.min(column.height, limit)
    activeFocusOnTab: overflows || activeFocus
    Keys.onPressed: event => {
        const steps = {
            [Qt.Key_Up]: -20,
            [Qt.Key_Down]: 20,
            [Qt.Key_PageUp]: -height,
            [Qt.Key_PageDown]: height,
            [Qt.Key_Home]: -column.height,
            [Qt.Key_End]: column.height
        };
        event.accepted = event.key in steps;
        if (event.accepted)
            scrollTo(view.contentY + steps[event.key]);
    }
    Accessible.role: Accessible.Pane
    Accessible.name: name

    Flickable {
        id: view

        anchors.fill: parent
        contentHeight: column.height
        boundsBehavior: Flickable.StopAtBounds
        clip: true

        Column {
            id: column

            width: root.width - 10
        }
    }

    Rectangle {
        x: root.width - width
        width: 5
        height: root.height
        radius: 2.5
        visible: root.overflows
        color: root.theme.border

        Rectangle {
            y: (root.height - height) * view.contentY / Math.max(1, column.height - root.height)
            width: parent.width
            height: Math.max(16, root.height * view.visibleArea.heightRatio)
            radius: parent.radius
            color: root.activeFocus ? root.theme.accent : root.theme.mutedText
        }
    }
}
