pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// What is at stake: any warning, what would be done and as whom, who asks, and for how long a yes would last.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Request request
    // The most that each scrolling part may take.
    required property real partLimit
    property bool expanded: false
    // Whether the request came with word that a yes is kept. If that comes later, it goes where there is room.
    property bool cameKept: false

    readonly property string cookie: request.cookie
    readonly property bool keptInBanner: kept.text !== "" && !cameKept && banner.text === ""
    readonly property Requester requester: request.requester
    readonly property var app: requester.app
    readonly property string program: Outside.literal(summary.asker || requester.name) || strings.unknownProgram
    readonly property RequestSummary summary: request.summary
    readonly property string rawHeadline: summary.headline || request.message
    readonly property string headline: Outside.prose(rawHeadline)
    // Where the requester is the asker itself, there is room to say what launched it.
    readonly property bool isOwnAsker: !summary.asker || summary.asker === requester.name
    // A shell's own wording names both in any case.
    readonly property bool isReworded: strings.askedByFrom !== strings.tr("Asked by %1, launched from %2")
    readonly property string askedBy: {
        if (!isOwnAsker && isReworded)
            return Outside.fill(strings.askedByFrom, Outside.literal(requester.name) || strings.unknownProgram, program);
        const words = isOwnAsker && requester.hasLauncher ? strings.askedByFrom : strings.askedBy;
        return Outside.fill(words, program, Outside.literal(requester.launcherName));
    }
    readonly property string commandText: Outside.commandLine(requester.command)
    // Too narrow for two things side by side.
    readonly property bool narrow: width < theme.fontSize * 18
    // For a screen reader.
    readonly property string spokenCommand: commandText && `${strings.command}: ${commandText.slice(0, 300)}`
    readonly property string spokenCut: commandText.length > 300 ? strings.commandTruncated : ""
    readonly property string spokenApp: app ? `${claim.text}, ${strings.notVerified}` : ""
    readonly property var spokenStakes: [...banner.text.split("\n"), kept.text, summary.forget && strings.forgetting]
    readonly property var spoken: [strings.title, headline, `${askedBy}, ${strings.notVerified}`, spokenCommand, spokenCut]
    readonly property var spokenNews: [...spokenStakes, spokenApp, details.description]

    signal forgetToggled

    function reset(): void {
        expanded = false;
        message.scrollTo(0);
        command.scrollTo(0);
    }

    // From the source, since the typed fields may not have followed it yet.
    function shareOutRoom(): void {
        const first = request.source?.summary;
        cameKept = Boolean(first?.kept_text);
        banner.expect(first?.warnings ?? [], first?.checking ?? false);
    }

    spacing: 12
    onCookieChanged: shareOutRoom()
    Component.onCompleted: shareOutRoom()

    Banner {
        id: banner

        theme: root.theme
        strings: root.strings
        request: root.request
        width: root.width
        lent: root.keptInBanner

        Loader {
            width: root.width
            active: root.keptInBanner
            visible: active
            sourceComponent: Kept {
                theme: root.theme
                strings: root.strings
                request: root.request
                compact: true
                onToggled: root.forgetToggled()
            }
        }
    }

    Item {
        width: root.width
        height: Math.max(tile.height, message.height) + 4

        ActionIcon {
            id: tile

            theme: root.theme
            request: root.request
            anchors.left: parent.left
            anchors.verticalCenter: parent.verticalCenter
            visible: !root.narrow
        }

        Scroller {
            id: message

            theme: root.theme
            name: root.strings.title
            description: root.headline
            anchors.right: parent.right
            anchors.verticalCenter: parent.verticalCenter
            width: root.width - (root.narrow ? 0 : tile.width + 14)
            limit: root.partLimit * 0.75

            Label {
                theme: root.theme
                width: parent.width
                text: root.headline
                // A few words are taken in at a glance, and a sentence has to be read.
                sizeStep: root.rawHeadline.length <= 32 ? 6 : 1
                font.weight: Font.DemiBold
                Accessible.role: Accessible.Heading
            }
        }
    }

    Rectangle {
        width: root.width
        height: box.height + (root.expanded ? 20 : 13)
        radius: root.theme.controlRadius
        color: root.theme.raised

        Column {
            id: box

            anchors.left: parent.left
            anchors.leftMargin: 12
            y: 10
            width: parent.width - 20
            spacing: 4

            // The tag goes below a name that leaves it no room.
            Flow {
                width: box.width
                spacing: 6

                Label {
                    id: caption

                    theme: root.theme
                    width: Math.min(implicitWidth, box.width)
                    text: root.askedBy
                    sizeStep: -1
                    font.weight: Font.DemiBold
                    maximumLineCount: 4
                    elide: Text.ElideRight
                }

                Label {
                    theme: root.theme
                    topPadding: 1
                    visible: root.summary.exists
                    text: root.strings.notVerified
                    color: root.theme.mutedText
                    sizeStep: -2
                    font.italic: true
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

            // There is always room for the app, whose name comes late and must move nothing.
            Item {
                width: box.width
                height: toggle.height + (root.narrow ? claim.height : 0)

                AppClaim {
                    id: claim

                    theme: root.theme
                    strings: root.strings
                    app: root.app
                    anchors.left: parent.left
                    y: root.narrow ? 0 : Math.round((toggle.height - height) / 2)
                    width: parent.width - (root.narrow ? 0 : toggle.width + 4)
                    visible: root.app !== null
                }

                Button {
                    id: toggle

                    theme: root.theme
                    anchors.right: parent.right
                    anchors.bottom: parent.bottom
                    widthLimit: box.width
                    kind: Button.Link
                    name: root.strings.details
                    glyph: root.expanded ? "up" : "down"
                    onActivated: root.expanded = !root.expanded
                }
            }

            Facts {
                id: details

                theme: root.theme
                strings: root.strings
                request: root.request
                headline: root.rawHeadline
                width: box.width
                limit: root.partLimit
                visible: root.expanded
            }
        }
    }

    Kept {
        id: kept

        theme: root.theme
        strings: root.strings
        request: root.request
        width: root.width
        visible: text !== "" && !root.keptInBanner
        onToggled: root.forgetToggled()
    }
}
