import QtQuick

// Where PolkitWindow's content goes. Every result lies inside the screen, whatever the position and the content's size.
QtObject {
    // Such as "top-right". Any other text means the centre.
    required property string position
    required property Item content
    required property real screenWidth
    // The screen's height, less any bars.
    required property real usableHeight

    readonly property int margin: 16
    readonly property bool atTop: /^top(-left|-right)?$/.test(position)
    readonly property bool atBottom: /^bottom(-left|-right)?$/.test(position)
    // A wide window is stretched between the screen's sides. Only the compositor knows how much room a side bar leaves.
    readonly property bool fillsWidth: content?.implicitWidth > screenWidth * 0.8
    readonly property bool atLeft: !fillsWidth && /^(top-|bottom-)?left$/.test(position)
    readonly property bool atRight: !fillsWidth && /^(top-|bottom-)?right$/.test(position)

    // The band of the screen in which the content is centred.
    readonly property real bandHeight: atTop || atBottom ? Math.min(usableHeight, (content?.height ?? 0) + margin * 2) : usableHeight
    readonly property real bandTop: atBottom ? usableHeight - bandHeight : 0

    // The content's distance from the left side of an area as wide as the screen, less any bars.
    function leftIn(usableWidth: real): real {
        if (atLeft)
            return margin;
        return atRight ? usableWidth - margin - content.width : Math.floor((usableWidth - content.width) / 2);
    }
}
