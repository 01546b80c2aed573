pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../text.js" as Outside

// One row of a command. The rule and the marks are drawn outside the text, so that no script can imitate them.
Item {
    id: root

    required property PolkitTheme theme
    // A Row of src/base/text/wrap.ts.
    required property var row
    required property int scriptIndent
    required property int wrapIndent

    readonly property bool continues: row.start !== "line"
    readonly property int margin: row.isScript ? scriptIndent : 0

    Rectangle {
        width: 2
        height: root.height
        visible: root.row.isScript
        color: root.theme.accent
    }

    Glyph {
        x: root.margin
        anchors.verticalCenter: parent.verticalCenter
        name: root.continues ? root.row.start : ""
        color: root.theme.mutedText
        size: root.theme.fontSize
    }

    Repeater {
        model: root.row.escapes

        Rectangle {
            required property var modelData

            x: label.x + modelData.x
            y: 1
            width: modelData.width
            height: root.height - 2
            radius: 2
            color: "transparent"
            border.color: root.theme.warning
        }
    }

    Label {
        id: label

        theme: root.theme
        x: root.margin + (root.continues ? root.wrapIndent : 0)
        width: root.width - x
        height: root.height
        verticalAlignment: Text.AlignVCenter
        text: Outside.inOrder(root.row.text)
        font.family: root.theme.monoFamily
        sizeStep: -1
        wrapMode: Text.NoWrap
        // Characters are measured one by one. If they come out wider together, the row shrinks and is not cut.
        fontSizeMode: Text.HorizontalFit
        minimumPixelSize: 4
    }
}
