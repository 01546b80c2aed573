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
    // A shell's own title may be how the user knows their dialog, so it has a row that nothing takes.
    readonly property bool keepsTitle: strings.title !== strings.tr("Authentication required")
    readonly property real titleRow: keepsTitle ? Math.ceil(title.height) + 6 : 0

    function textOf(warnings: var): string {
        return warnings.map(warning => Outside.prose(warning.text)).join("\n");
    }

    function expect(warnings: var, oneMore: bool): void {
        expected = textOf(warnings) + (oneMore ? "\n " : "");
    }

    implicitHeight: Math.ceil(Math.max(room.height, metrics.height * 2, content.height)) + 8 + titleRow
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
        id: title

        theme: root.theme
        x: root.keepsTitle ? 12 : 0
        y: root.keepsTitle ? 6 : Math.round((root.height - height) / 2)
        width: root.width - 2 * x
        visible: root.keepsTitle || (!root.text && !root.lent)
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
        anchors.verticalCenterOffset: root.titleRow / 2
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
