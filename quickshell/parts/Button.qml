import QtQuick

Pressable {
    id: root

    enum Kind {
        Plain,
        Primary,
        Link
    }

    property int kind: Button.Plain
    property string glyph
    readonly property bool isLink: kind === Button.Link
    readonly property color ink: kind === Button.Primary ? theme.accentText : isLink ? theme.accent : theme.text

    implicitWidth: Math.max(isLink ? 0 : 96, label.implicitWidth + (glyph ? icon.width + 2 : 0) + (isLink ? 16 : 36))
    implicitHeight: theme.fontSize + (isLink ? 14 : 24)
    color: kind === Button.Primary ? theme.accent : isLink ? "transparent" : theme.raised

    Label {
        id: label

        theme: root.theme
        anchors.centerIn: parent
        anchors.horizontalCenterOffset: root.glyph ? -icon.width / 2 : 0
        text: root.name
        color: root.ink
        sizeStep: root.isLink ? -1 : 0
        font.weight: root.kind === Button.Primary ? Font.DemiBold : Font.Normal
        Accessible.ignored: true
    }

    Glyph {
        id: icon

        anchors.left: label.right
        anchors.leftMargin: 2
        anchors.verticalCenter: parent.verticalCenter
        name: root.glyph
        color: root.ink
        size: 16
    }
}
