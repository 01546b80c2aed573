import QtQuick

// One of the card's two halves. On a small screen it scrolls, and keeps whatever has the focus in view.
Scroller {
    id: root

    required property real padding
    readonly property real innerWidth: width - padding * 2
    // What the user has unfolded, or null. It is scrolled into view whenever the content's height changes.
    property Item unfolded

    function followUnfolded(): void {
        if (unfolded && overflows)
            reveal(unfolded);
        follow();
    }

    function follow(): void {
        const focused = Window.activeFocusItem;
        for (let item = focused?.parent; item && overflows; item = item.parent) {
            if (item === root && focused.visible)
                reveal(focused);
        }
    }

    gutter: 0
    barInset: 4
    // Room for a focus ring, which lies outside its control.
    column.topPadding: 4
    column.bottomPadding: 4
    column.leftPadding: padding
    column.rightPadding: padding
    onHeightChanged: Qt.callLater(follow)
    column.onHeightChanged: Qt.callLater(followUnfolded)
    Window.onActiveFocusItemChanged: follow()
}
