import QtQuick
import Quickshell
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// Who asks for what: the message, the command and the details.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Request request
    // The most that each scrolling part may take.
    required property real partLimit
    property bool expanded: false

    readonly property Requester requester: request.requester
    readonly property var app: requester.app
    readonly property string program: Outside.literal(requester.name) || strings.unknownProgram
    readonly property string iconName: /^[\w.+-]+$/.test(request.iconName) ? request.iconName : ""
    readonly property string headline: Outside.prose(request.message)
    readonly property string askedBy: Outside.fill(requester.hasLauncher ? strings.askedByFrom : strings.askedBy, program, Outside.literal(requester.launcherName))
    readonly property string commandText: Outside.commandLine(requester.command)
    // Too narrow for two things side by side.
    readonly property bool narrow: width < theme.fontSize * 18
    // For a screen reader.
    readonly property var spoken: [strings.title, headline, askedBy, commandText && `${strings.command}: ${commandText.slice(0, 300)}`, commandText.length > 300 && strings.commandTruncated]
    readonly property string spokenApp: app ? `${claim.text}, ${strings.notVerified}` : ""
    readonly property string spokenFacts: details.description

    function reset(): void {
        expanded = false;
        message.scrollTo(0);
        command.scrollTo(0);
    }

    spacing: 12

    Item {
        width: root.width
        height: Math.max(tile.height, heading.height) + 4

        Rectangle {
            id: tile

            anchors.left: parent.left
            visible: !root.narrow
            width: 48
            height: width
            radius: root.theme.controlRadius + 4
            color: Qt.alpha(root.theme.accent, 0.16)

            Glyph {
                anchors.centerIn: parent
                visible: icon.status !== Image.Ready
                name: "lock"
                color: root.theme.accent
                size: 28
            }

            Image {
                id: icon

                anchors.fill: parent
                anchors.margins: 8
                sourceSize: Qt.size(width, height)
                source: root.iconName && Quickshell.iconPath(root.iconName, true)
            }
        }

        Column {
            id: heading

            anchors.right: parent.right
            width: root.width - (root.narrow ? 0 : tile.width + 14)
            spacing: 4

            Label {
                theme: root.theme
                width: parent.width
                text: root.strings.title
                sizeStep: 4
                font.weight: Font.DemiBold
                Accessible.role: Accessible.Heading
            }

            Scroller {
                id: message

                theme: root.theme
                name: root.strings.title
                description: root.headline
                width: parent.width
                limit: root.partLimit * 0.75

                Label {
                    theme: root.theme
                    width: parent.width
                    text: root.headline
                    lineHeight: 1.1
                }
            }
        }
    }

    Rectangle {
        width: root.width
        height: box.height + 18
        radius: root.theme.controlRadius
        color: root.theme.raised

        Column {
            id: box

            anchors.left: parent.left
            anchors.leftMargin: 12
            y: 6
            width: parent.width - 20
            spacing: 4

            Item {
                id: asker

                // There is always room for the app, whose name comes late and must move nothing.
                readonly property real textHeight: claim.height + caption.height

                width: box.width
                height: root.narrow ? textHeight + toggle.height : Math.max(textHeight, toggle.height)

                AppClaim {
                    id: claim

                    theme: root.theme
                    strings: root.strings
                    app: root.app
                    anchors.left: parent.left
                    width: caption.width
                    visible: root.app !== null
                }

                Label {
                    id: caption

                    theme: root.theme
                    anchors.left: parent.left
                    width: parent.width - (root.narrow ? 0 : toggle.width + 4)
                    y: claim.visible ? claim.height : Math.round(((root.narrow ? asker.textHeight : asker.height) - height) / 2)
                    text: root.askedBy
                    color: root.theme.mutedText
                    sizeStep: -2
                    maximumLineCount: 4
                    elide: Text.ElideRight
                }

                Button {
                    id: toggle

                    theme: root.theme
                    anchors.right: parent.right
                    y: root.narrow ? asker.textHeight : (asker.height - height) / 2
                    widthLimit: box.width
                    kind: Button.Link
                    name: root.strings.details
                    glyph: root.expanded ? "up" : "down"
                    onActivated: root.expanded = !root.expanded
                }
            }

            Scroller {
                id: command

                theme: root.theme
                name: root.strings.command
                description: root.commandText
                width: box.width
                limit: root.partLimit

                Label {
                    theme: root.theme
                    width: parent.width
                    text: root.commandText
                    font.family: root.theme.monoFamily
                    sizeStep: -1
                    // Word wrapping would swallow a run of spaces at the end of a line.
                    wrapMode: Text.WrapAnywhere
                    LayoutMirroring.enabled: false
                }
            }

            Label {
                theme: root.theme
                width: box.width
                visible: command.overflows
                text: root.requester.truncated ? root.strings.commandTruncated : root.strings.scrollForMore
                color: root.theme.warning
                sizeStep: -2
            }

            Facts {
                id: details

                theme: root.theme
                strings: root.strings
                request: root.request
                width: box.width
                limit: root.partLimit
                visible: root.expanded
            }
        }
    }
}
