import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// The headline with its icon, and any warnings below it. A warning may come after the first frame and must then move
// no control, so two lines are reserved for it. Until one comes, that room is the margin around the headline.
Item {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Request request
    // On a small screen no room is reserved.
    required property bool compact
    // Whether even a very long headline is shown in full.
    required property bool expanded
    // Something else that came late and takes the reserved room, while `showsLate` is true.
    default property alias late: lateSlot.data
    property bool showsLate: false

    readonly property string rawHeadline: request.summary.headline || request.message
    readonly property string headline: Outside.prose(rawHeadline)
    readonly property string warnings: textOf(request.summary.warnings)
    // The warnings that the request came with, and a blank line if one more may follow.
    property string expected
    property bool cameWarned: false

    readonly property bool showsBanner: warnings !== "" || showsLate
    readonly property int gap: compact ? 4 : 8
    readonly property int lineLimit: compact ? 3 : 8
    readonly property int reserved: Math.ceil(Math.max(expectedLabel.height, metrics.height * 2)) + 8
    readonly property int bannerHeight: Math.max(compact ? 0 : reserved, Math.ceil(warningLabel.height) + 8)
    readonly property int fullIconSize: compact ? 28 : 48
    // Where the banner was not there from the start, the icon shrinks to make room for it.
    readonly property int rowHeight: Math.ceil(Math.max(label.height, cameWarned || compact ? fullIconSize : 28))

    function textOf(list: var): string {
        return list.map(warning => Outside.prose(warning.text)).join("\n");
    }

    function expect(list: var, oneMore: bool): void {
        cameWarned = list.length > 0;
        expected = textOf(list) + (oneMore ? "\n " : "");
    }

    implicitHeight: rowHeight + (compact && !showsBanner ? 0 : gap + bannerHeight)

    FontMetrics {
        id: metrics

        font: warningLabel.font
    }

    Label {
        id: expectedLabel

        theme: root.theme
        visible: false
        width: warningLabel.width
        text: root.expected
        font: warningLabel.font
    }

    Item {
        id: row

        width: root.width
        height: root.showsBanner ? root.rowHeight : root.height

        ActionIcon {
            id: icon

            theme: root.theme
            request: root.request
            anchors.left: parent.left
            anchors.leftMargin: (root.fullIconSize - width) / 2
            anchors.verticalCenter: parent.verticalCenter
            width: Math.min(root.fullIconSize, row.height)
            visible: root.width >= root.theme.fontSize * 18
        }

        Label {
            id: label

            theme: root.theme
            anchors.right: parent.right
            anchors.verticalCenter: parent.verticalCenter
            width: root.width - (icon.visible ? root.fullIconSize + 14 : 0)
            text: root.headline
            // A few words are taken in at a glance, and a sentence has to be read.
            sizeStep: root.rawHeadline.length <= 32 && !root.compact ? 6 : 1
            font.weight: Font.DemiBold
            // A message can be of any length, and must not push the warnings and the command out of sight.
            maximumLineCount: root.expanded ? 10000 : root.lineLimit
            elide: Text.ElideRight
            Accessible.role: Accessible.Heading
        }
    }

    Rectangle {
        id: banner

        y: root.rowHeight + root.gap
        width: root.width
        height: root.bannerHeight
        visible: root.showsBanner
        radius: root.theme.controlRadius
        color: root.warnings ? Qt.alpha(root.theme.warning, 0.15) : "transparent"

        Item {
            anchors.fill: parent
            visible: root.warnings !== ""
            Accessible.role: Accessible.AlertMessage
            Accessible.name: root.warnings

            Glyph {
                id: glyph

                anchors.left: parent.left
                anchors.leftMargin: 12
                anchors.verticalCenter: parent.verticalCenter
                name: root.warnings ? "alert" : ""
                color: root.theme.warning
                size: root.theme.fontSize + 8
            }

            Label {
                id: warningLabel

                theme: root.theme
                anchors.left: glyph.right
                anchors.leftMargin: 10
                anchors.verticalCenter: parent.verticalCenter
                width: root.width - glyph.width - 30
                text: root.warnings
                sizeStep: -1
                font.weight: Font.DemiBold
                Accessible.ignored: true
            }
        }

        // It may reach into the gaps above and below, and never makes the banner taller.
        Column {
            id: lateSlot

            anchors.verticalCenter: parent.verticalCenter
            width: root.width
        }
    }
}
