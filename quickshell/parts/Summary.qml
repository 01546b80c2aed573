pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import ".."
import "text.js" as Outside

// Who asks for what: the message, the command and the details.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property var request
    // The most that each scrolling part may take.
    required property real partLimit
    property bool expanded: false

    readonly property var requester: request?.requester
    readonly property var app: requester?.app ?? null
    readonly property var launcher: requester?.launched_by ?? null
    readonly property string program: Outside.visible(requester?.name) || strings.unknownProgram
    readonly property string iconName: /^[\w.+-]+$/.test(request?.icon_name ?? "") ? request.icon_name : ""
    readonly property var facts: [
        [strings.action, request?.action_id],
        [strings.description, request?.action.description],
        [strings.vendor, [request?.action.vendor, request?.action.vendor_url].filter(Boolean).join(", ")],
        [strings.app, app && Outside.fill(strings.appClaim, app.name, app.id)],
        [strings.process, Outside.fill(strings.processClaim, requester?.pid)],
        // An older agent does not send it at all.
        [strings.executable, requester?.executable === "" ? strings.executableHidden : requester?.executable],
        [strings.launcher, launcher && Outside.fill(strings.launcherProcess, requester.launcher_executable || launcher.name, launcher.pid)],
        [strings.originalMessage, request?.original_message !== request?.message && request.original_message],
        [strings.technicalDetails, request?.error?.details]
    ].filter(([, value]) => value)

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

            x: tile.width + 14
            width: root.width - x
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
                width: parent.width
                limit: root.partLimit * 0.75

                Label {
                    theme: root.theme
                    width: parent.width
                    text: Outside.visible(root.request?.message)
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

            x: 12
            y: 6
            width: parent.width - 20
            spacing: 4

            Item {
                width: box.width
                // There is always room for the app, whose name comes late and must move nothing.
                height: Math.max(claim.height + caption.height, toggle.height)

                AppClaim {
                    id: claim

                    theme: root.theme
                    strings: root.strings
                    app: root.app
                    width: caption.width
                    visible: root.app !== null
                }

                Label {
                    id: caption

                    theme: root.theme
                    width: parent.width - toggle.width - 4
                    y: claim.visible ? claim.height : Math.round((parent.height - height) / 2)
                    text: Outside.fill(root.launcher ? root.strings.askedByFrom : root.strings.askedBy, root.program, Outside.visible(root.launcher?.name))
                    color: root.theme.mutedText
                    sizeStep: -2
                    maximumLineCount: 2
                    elide: Text.ElideRight
                }

                Button {
                    id: toggle

                    theme: root.theme
                    anchors.right: parent.right
                    anchors.verticalCenter: parent.verticalCenter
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
                width: box.width
                limit: root.partLimit

                Label {
                    theme: root.theme
                    width: parent.width
                    text: Outside.commandLine(root.requester?.command)
                    font.family: root.theme.monoFamily
                    sizeStep: -1
                    // Word wrapping would swallow a run of spaces at the end of a line.
                    wrapMode: Text.WrapAnywhere
                    horizontalAlignment: Text.AlignLeft
                }
            }

            Label {
                theme: root.theme
                width: box.width
                visible: command.overflows
                text: root.requester?.truncated ? root.strings.commandTruncated : root.strings.scrollForMore
                color: root.theme.warning
                sizeStep: -2
            }

            Scroller {
                id: details

                theme: root.theme
                name: root.strings.details
                width: box.width
                limit: root.partLimit
                visible: root.expanded

                Repeater {
                    model: details.visible ? root.facts : []

                    Row {
                        id: fact

                        required property var modelData

                        topPadding: 5

                        Label {
                            id: term

                            theme: root.theme
                            width: root.theme.fontSize * 6
                            text: fact.modelData[0]
                            color: root.theme.mutedText
                            sizeStep: -2
                        }

                        Label {
                            theme: root.theme
                            width: details.contentWidth - term.width
                            text: Outside.visible(fact.modelData[1])
                            sizeStep: -2
                        }
                    }
                }
            }
        }
    }
}
