import QtQuick

// One item of the indicator.
Pressable {
    id: root

    required property string glyph
    required property color tint
    required property string value
    property string label
    property real labelWidth: 0

    implicitWidth: row.width + 18
    implicitHeight: theme.fontSize + 10
    color: Qt.tint(theme.surface, Qt.alpha(tint, 0.16))

    Row {
        id: row

        anchors.centerIn: parent
        spacing: 6

        Glyph {
            anchors.verticalCenter: parent.verticalCenter
            name: root.glyph
            color: root.tint
            size: root.theme.fontSize + 1
        }

        Label {
            theme: root.theme
            width: Math.min(implicitWidth, root.labelWidth)
            text: root.label
            sizeStep: -2
            wrapMode: Text.NoWrap
            elide: Text.ElideRight
        }

        Label {
            theme: root.theme
            text: root.value
            color: root.tint
            sizeStep: -2
            font.weight: Font.DemiBold
        }
    }
}
