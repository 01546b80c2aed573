pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside
import "wrap.mjs" as Wrap

// The command or the script that would run. Only the rows in sight are built, so its length costs no time.
Scroller {
    id: root

    required property PolkitStrings strings
    required property Request request
    // The part of this item that the pane around it shows, as a distance from this item's top and a height.
    required property real paneTop
    required property real paneHeight

    // The linter can't read a module's list of exports, so the module is used through an untyped property.
    readonly property var wrapping: Wrap
    readonly property var passages: {
        const summary = request.summary;
        if (summary.script === null)
            return wrapping.commandPassages(Outside.commandLine(summary.command ?? request.requester.command));
        return wrapping.scriptPassages(Outside.commandLine(summary.scriptBefore), summary.script, Outside.commandLine(summary.scriptAfter));
    }
    // A later message about the same request brings an equal command, which must not be laid out again.
    readonly property string passagesJson: JSON.stringify(passages)

    // A very long command is laid out in full only once the user scrolls it. This names the command and is no flag,
    // so that the next request's command can't be taken for one that was scrolled.
    property string scrolledJson
    readonly property int firstRows: 100
    readonly property int scriptIndent: 10
    readonly property int wrapIndent: theme.fontSize + 3
    readonly property var rows: {
        const maxRows = scrolledJson === passagesJson ? Infinity : firstRows;
        return layOut(JSON.parse(passagesJson), contentWidth, metrics.font, maxRows);
    }
    readonly property int rowHeight: Math.ceil(metrics.height) + 1
    readonly property real fullHeight: rows.length * rowHeight

    readonly property real sightTop: position + Math.max(0, paneTop)
    readonly property real sightBottom: position + Math.min(height, paneTop + paneHeight)
    readonly property int firstInSight: Math.floor(sightTop / rowHeight)
    // How much is below what can be seen, in words, or empty.
    readonly property string moreText: {
        const above = Math.max(0, Math.min(rows.length, Math.floor((sightBottom + 1) / rowHeight)));
        if (above === rows.length)
            return "";
        if (rows[rows.length - 1].remaining === 0)
            return strings.counted(strings.moreLines, rows.length - above);
        return strings.counted(strings.moreCharacters, rows[Math.max(0, above - 1)].remaining);
    }

    // A screen reader says the start of the command with the request, and all of it when this has the focus.
    readonly property int spokenLength: 300
    readonly property string plainText: passages.map(passage => passage.text).join("\n")
    readonly property int unspoken: Math.max(0, plainText.length - spokenLength)
    readonly property string spokenStart: plainText && `${strings.command}: ${speakable(spokenLength)}`
    readonly property var spoken: [spokenStart, unspoken > 0 && strings.counted(strings.moreCharacters, unspoken)]

    // The height of the first `count` rows.
    function heightOf(count: int): real {
        return Math.min(count, rows.length) * rowHeight;
    }

    function speakable(length: int): string {
        const start = plainText.slice(0, length);
        return request.summary.script === null ? Outside.visible(start) : start.split("\n").map(Outside.visible).join("\n");
    }

    // The font is a parameter so that the rows follow a change to it.
    function layOut(texts: var, width: real, font: font, maxRows: real): var {
        const page = {
            width,
            scriptIndent,
            wrapIndent,
            widthOf: shown => metrics.advanceWidth(shown),
            show: Outside.visible
        };
        return width > 0 ? wrapping.wrap(texts, page, maxRows) : [];
    }

    function reset(): void {
        scrollTo(0);
        scrolledJson = "";
    }

    function layOutInFull(): void {
        scrolledJson = passagesJson;
    }

    function noteScrolling(): void {
        if (sightTop > 0)
            layOutInFull();
    }

    name: strings.command
    description: activeFocus ? speakable(plainText.length) : ""
    activeFocusOnTab: overflows || unspoken > 0 || activeFocus
    LayoutMirroring.enabled: false
    LayoutMirroring.childrenInherit: true
    onSightTopChanged: Qt.callLater(noteScrolling)
    onAboutToShowEnd: layOutInFull()

    FontMetrics {
        id: metrics

        font.family: root.theme.monoFamily
        font.pixelSize: root.theme.fontSize - 1
    }

    Item {
        width: root.contentWidth
        height: root.fullHeight

        Repeater {
            model: Math.min(root.rows.length, Math.ceil(Math.max(0, Math.min(root.height, root.paneHeight)) / root.rowHeight) + 1)

            CommandRow {
                required property int index
                readonly property int number: root.firstInSight + index

                theme: root.theme
                row: root.rows[number] ?? root.wrapping.BLANK_ROW
                scriptIndent: root.scriptIndent
                wrapIndent: root.wrapIndent
                y: number * root.rowHeight
                width: root.contentWidth
                height: root.rowHeight
            }
        }
    }
}
