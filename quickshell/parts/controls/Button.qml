import QtQuick

// A button or a link, with a text and an optional icon.
Pressable {
    id: root

    enum Kind {
        Plain,
        Primary,
        Link
    }

    property int kind: Button.Plain
    property string glyph
    // Past this width, the text wraps.
    property real widthLimit: Infinity
    // The width that the margins and the icon take.
    readonly property real extraWidth: (glyph ? icon.width + 2 : 0) + (isLink ? 16 : 36)
    readonly property bool isLink: kind === Button.Link
    readonly property color textColor: {
        if (kind === Button.Primary)
            return theme.accentText;
        return isLink ? theme.link : theme.text;
    }

    implicitWidth: Math.max(isLink ? 0 : 96, Math.ceil(label.implicitWidth) + extraWidth)
    implicitHeight: label.lineCount > 1 ? label.height + 12 : theme.fontSize + (isLink ? 14 : 24)
    width: Math.min(implicitWidth, widthLimit)
    color: {
        if (kind === Button.Primary)
            return theme.accent;
        return isLink ? "transparent" : theme.raised;
    }

    Label {
        id: label

        theme: root.theme
        anchors.centerIn: parent
        anchors.horizontalCenterOffset: root.glyph ? -icon.width / 2 : 0
        width: root.width - root.extraWidth
        horizontalAlignment: Text.AlignHCenter
        text: root.name
        color: root.textColor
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
        color: root.textColor
        size: root.theme.fontSize + 2
    }
}
