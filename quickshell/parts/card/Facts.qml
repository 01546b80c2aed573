pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// What Details unfolds: a term and its value on each row.
Scroller {
    id: root

    required property PolkitStrings strings
    required property Request request
    // What the card itself says, which is not repeated here.
    required property string headline

    readonly property Requester requester: request.requester
    readonly property var facts: !visible ? [] : [
        [strings.originalMessage, request.originalMessage !== headline && Outside.prose(request.originalMessage)],
        [strings.action, Outside.literal(request.actionId)],
        [strings.description, Outside.prose(request.description)],
        [strings.vendor, [Outside.prose(request.vendor), Outside.literal(request.vendorUrl)].filter(Boolean).join(", ")],
        [strings.app, requester.app && Outside.fill(strings.appClaim, Outside.prose(requester.app.name), Outside.literal(requester.app.id))],
        [strings.process, Outside.fill(strings.processClaim, requester.pid)],
        [strings.executable, requester.executableHidden ? strings.executableHidden : Outside.literal(requester.executable)],
        [strings.launcher, requester.hasLauncher && Outside.fill(strings.launcherProcess, Outside.literal(requester.launcherExecutable || requester.launcherName), requester.launcherPid)],
        [strings.technicalDetails, Outside.literal(request.error?.details)]
    ].filter(([, value]) => value)
    // With little room, each value goes below its term.
    readonly property bool stacked: width < theme.fontSize * 24

    name: strings.details
    description: facts.map(fact => fact.join(": ")).join("\n")

    Repeater {
        model: root.facts

        Grid {
            id: fact

            required property var modelData

            columns: root.stacked ? 1 : 2
            columnSpacing: 8
            topPadding: 5

            Label {
                id: term

                theme: root.theme
                width: root.stacked ? root.contentWidth : root.theme.fontSize * 7.5
                text: fact.modelData[0]
                color: root.theme.mutedText
                sizeStep: -2
            }

            Label {
                theme: root.theme
                width: root.contentWidth - (root.stacked ? 0 : term.width + fact.columnSpacing)
                text: fact.modelData[1]
                sizeStep: -2
            }
        }
    }
}
