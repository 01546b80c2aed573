pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../text.js" as Outside

// Whose password is wanted, and the others to choose from.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property var identities
    required property real chosenUid
    // -1 where the agent does not say.
    required property real ownUid
    required property bool canSwitch
    property bool expanded: false
    readonly property var others: identities.filter(each => each.uid !== chosenUid)
    readonly property string name: current.name
    readonly property bool isAnothers: ownUid >= 0 && chosenUid !== ownUid
    // For a screen reader.
    readonly property string spoken: current.name && [Outside.fill(strings.identity, current.name), current.note].filter(Boolean).join(" ")

    signal chosen(real uid)

    spacing: 6

    Item {
        id: head

        // Where the link would leave the name too little room, it goes below.
        readonly property bool stacked: toggle.visible && root.width - toggle.width < root.theme.fontSize * 11

        width: root.width
        height: current.height + (stacked ? toggle.height + 4 : 0)

        Person {
            id: current

            theme: root.theme
            anchors.left: parent.left
            width: root.width - (toggle.visible && !head.stacked ? toggle.width : 0)
            identity: root.identities.find(each => each.uid === root.chosenUid)
            note: root.isAnothers ? root.strings.adminPassword : ""
        }

        Button {
            id: toggle

            theme: root.theme
            anchors.right: parent.right
            anchors.rightMargin: -8
            y: head.stacked ? current.height + 4 : (current.height - height) / 2
            widthLimit: root.width
            visible: root.canSwitch && root.others.length > 0
            kind: Button.Link
            name: root.strings.switchUser
            glyph: root.expanded ? "up" : "down"
            onActivated: root.expanded = !root.expanded
        }
    }

    Column {
        id: list

        anchors.left: parent.left
        anchors.leftMargin: -6
        width: root.width + 6
        visible: root.expanded && toggle.visible

        Repeater {
            model: list.visible ? root.others : []

            Pressable {
                id: choice

                required property var modelData

                theme: root.theme
                name: person.name
                width: list.width
                height: person.height + 10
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
