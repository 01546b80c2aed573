pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// What is at stake: what would be done and as whom, any warning, who asks, and for how long an authorization would last.
// What matters most comes first, since on a small screen the end is scrolled out of sight.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Request request
    // Whether the screen is too small for margins and reserved room.
    required property bool compact
    // The height at which the command starts to scroll in its own box.
    required property real commandLimit
    // The part of this item that the pane around it shows, as a distance from this item's top and a height.
    required property real paneTop
    required property real paneHeight
    // Whether Details is open.
    property bool expanded: false
    // Whether the request came with word that its authorization is kept. If that comes later, it goes where there is room.
    property bool cameKept: false

    readonly property alias command: command
    readonly property Item unfolded: expanded ? below : null
    readonly property string cookie: request.cookie
    readonly property RequestSummary summary: request.summary
    readonly property bool keptInHeader: kept.text !== "" && !cameKept && header.warnings === "" && !compact
    readonly property int boxPadding: compact ? 6 : 10
    // These two are added up from the parts, because the command's height depends on them.
    readonly property real heightAboveCommand: header.height + spacing + boxPadding + above.height
    readonly property real heightBelowCommand: below.height + heightWithGap(reason) + heightWithGap(follows) + heightWithGap(kept)
    // For a screen reader: what is said once, and what is said whenever it is new.
    readonly property var spoken: [header.headline, asker.spoken, folder.text, ...command.spoken, truncated.text, reason.text]
    readonly property var spokenStakes: [...header.warnings.split("\n"), follows.text, kept.text, summary.forget && strings.forgetting]
    readonly property var spokenNews: [...spokenStakes, asker.spoken, details.spoken]

    signal forgetToggled

    function heightWithGap(part: Item): real {
        return part.visible ? part.height + spacing : 0;
    }

    function reset(): void {
        expanded = false;
        command.reset();
    }

    // It reads the request's source, since the typed fields may not have followed that yet.
    function reserveRoom(): void {
        const first = request.source?.summary;
        cameKept = Boolean(first?.kept_text);
        header.expect(first?.warnings ?? [], first?.checking ?? false);
    }

    spacing: compact ? 6 : 12
    onCookieChanged: reserveRoom()
    Component.onCompleted: reserveRoom()

    Header {
        id: header

        theme: root.theme
        strings: root.strings
        request: root.request
        compact: root.compact
        expanded: root.expanded
        width: root.width
        showsLate: root.keptInHeader

        Loader {
            width: root.width
            active: root.keptInHeader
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

    Rectangle {
        width: root.width
        height: root.boxPadding + above.height + command.height + below.height
        radius: root.theme.controlRadius
        color: root.theme.raised

        Column {
            id: above

            anchors.left: parent.left
            anchors.leftMargin: 12
            y: root.boxPadding
            width: parent.width - 20
            bottomPadding: 4
            spacing: 2

            Asker {
                id: asker

                theme: root.theme
                strings: root.strings
                request: root.request
                width: above.width
            }

            Label {
                id: folder

                theme: root.theme
                width: above.width
                visible: text !== ""
                text: root.summary.shownFolder && Outside.fill(root.strings.inFolder, Outside.literal(root.summary.shownFolder))
                sizeStep: -1
                maximumLineCount: root.expanded ? 10000 : 3
                elide: Text.ElideRight
            }

            Label {
                id: truncated

                theme: root.theme
                width: above.width
                visible: text !== ""
                text: root.request.requester.truncated ? root.strings.commandTruncated : ""
                color: root.theme.warning
                sizeStep: -2
            }
        }

        Command {
            id: command

            theme: root.theme
            strings: root.strings
            request: root.request
            x: above.x
            y: root.boxPadding + above.height
            width: above.width
            limit: root.commandLimit
            paneTop: root.paneTop - root.heightAboveCommand
            paneHeight: root.paneHeight
        }

        Column {
            id: below

            x: above.x
            y: command.y + command.height
            width: above.width
            topPadding: 2
            bottomPadding: root.expanded ? 10 : 3
            spacing: 2

            Item {
                width: below.width
                height: toggle.height

                More {
                    theme: root.theme
                    strings: root.strings
                    anchors.left: parent.left
                    anchors.verticalCenter: parent.verticalCenter
                    width: below.width - toggle.width
                    text: command.overflows ? command.moreText : ""
                }

                Button {
                    id: toggle

                    theme: root.theme
                    anchors.right: parent.right
                    widthLimit: below.width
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
                headline: header.rawHeadline
                width: below.width
                visible: root.expanded
            }
        }
    }

    // It stands outside the command's box, because it is only what the program says of itself.
    Label {
        id: reason

        theme: root.theme
        width: root.width
        visible: text !== ""
        text: root.summary.reason && Outside.fill(root.strings.reason, Outside.prose(root.summary.reason))
        color: root.theme.mutedText
        sizeStep: -1
        font.italic: true
    }

    Callout {
        id: follows

        theme: root.theme
        anchors.right: parent.right
        width: root.width - 4
        text: Outside.prose(root.summary.followsText)
        glyph: "check"
        tint: root.theme.link
    }

    Kept {
        id: kept

        theme: root.theme
        strings: root.strings
        request: root.request
        width: root.width
        visible: text !== "" && !root.keptInHeader
        onToggled: root.forgetToggled()
    }
}
