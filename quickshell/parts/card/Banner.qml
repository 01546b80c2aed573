import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// The card's top: its title, until there is a warning. A late one thus has its room ready, and a calm card has no gap.
Rectangle {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Request request
    // Something else that came late and needs the room.
    default property alias late: extra.data
    property bool lent: false

    readonly property string text: textOf(request.summary.warnings)
    // What the request came with, and a line for the one warning that may follow.
    property string expected

    function textOf(warnings: var): string {
        return warnings.map(warning => Outside.prose(warning.text)).join("\n");
    }

    function expect(warnings: var, oneMore: bool): void {
        expected = textOf(warnings) + (oneMore ? "\n " : "");
    }

    implicitHeight: Math.ceil(Math.max(room.height, metrics.height * 2, content.height)) + 8
    radius: theme.controlRadius
    color: text ? Qt.alpha(theme.warning, 0.15) : "transparent"

    FontMetrics {
        id: metrics

        font: room.font
    }

    Label {
        id: room

        theme: root.theme
        visible: false
        width: label.width
        text: root.expected
        font: label.font
    }

    Label {
        theme: root.theme
        anchors.centerIn: parent
        width: root.width
        visible: !root.text && !root.lent
        text: root.strings.title
        color: root.theme.mutedText
        maximumLineCount: 2
        elide: Text.ElideRight
        Accessible.role: Accessible.Heading
    }

    Rectangle {
        anchors.bottom: parent.bottom
        width: root.width
        height: 1
        visible: !root.text
        color: root.theme.border
        opacity: 0.35
    }

    Column {
        id: content

        anchors.verticalCenter: parent.verticalCenter
        width: root.width

        Item {
            width: root.width
            height: label.height
            visible: root.text !== ""
            Accessible.role: Accessible.AlertMessage
            Accessible.name: root.text

            Glyph {
                id: glyph

                anchors.left: parent.left
                anchors.leftMargin: 12
                anchors.verticalCenter: parent.verticalCenter
                name: root.text ? "alert" : ""
                color: root.theme.warning
                size: root.theme.fontSize + 8
            }

            Label {
                id: label

                theme: root.theme
                anchors.left: glyph.right
                anchors.leftMargin: 10
                width: root.width - glyph.width - 30
                text: root.text
                sizeStep: -1
                font.weight: Font.DemiBold
                Accessible.ignored: true
            }
        }

        Column {
            id: extra

            width: root.width
        }
    }
}
