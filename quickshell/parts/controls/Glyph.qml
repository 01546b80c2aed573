import QtQuick
import "glyphs.js" as Glyphs

// A line icon that needs no icon theme.
Image {
    id: root

    required property string name
    required property color color
    property int size: 18

    width: size
    height: size
    sourceSize: Qt.size(size * 2, size * 2)
    source: name ? Glyphs.source(name, Qt.rgba(color.r, color.g, color.b, 1)) : ""
    Accessible.ignored: true
}
