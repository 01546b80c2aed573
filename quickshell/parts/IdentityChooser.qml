pragma ComponentBehavior: Bound

import QtQuick
import ".."

// Whose password is wanted, and the others to choose from.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property var identities
    required property real chosenUid
    required property bool canSwitch
    property bool expanded: false
    readonly property var others: identities.filter(({ uid }) => uid !== chosenUid)

    signal chosen(real uid)

    spacing: 6

    Person {
        theme: root.theme
        width: root.width - (toggle.visible ? toggle.width : 0)
        identity: root.identities.find(({ uid }) => uid === root.chosenUid)

        Button {
            id: toggle

            theme: root.theme
            x: root.width - width + 8
            anchors.verticalCenter: parent.verticalCenter
            visible: root.canSwitch && root.others.length > 0
            kind: Button.Link
            name: root.strings.switchUser
            glyph: root.expanded ? "up" : "down"
            onActivated: root.expanded = !root.expanded
        }
    }

    Scroller {
        id: list

        theme: root.theme
        name: root.strings.switchUser
        x: -6
        width: root.width + 16
        limit: 120
        visible: root.expanded && toggle.visible

        Repeater {
            model: list.visible ? root.others : []

            Pressable {
                id: choice

                required property var modelData

                theme: root.theme
                name: person.name
                width: list.contentWidth
                height: person.height + 10
                onActiveFocusChanged: activeFocus && list.scrollTo(y)
                onActivated: root.chosen(modelData.uid)

                Person {
                    id: person

                    theme: root.theme
                    x: 6
                    y: 5
                    width: parent.width - 12
                    identity: choice.modelData
                }
            }
        }
    }
}
