pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../text.js" as Outside

// What Details unfolds: a term and its value on each row.
Scroller {
    id: root

    required property PolkitStrings strings
    required property var request

    readonly property var requester: request?.requester
    readonly property var launcher: requester?.launched_by
    readonly property var facts: !visible ? [] : [
        [strings.action, Outside.literal(request?.action_id)],
        [strings.description, Outside.prose(request?.action.description)],
        [strings.vendor, [Outside.prose(request?.action.vendor), Outside.literal(request?.action.vendor_url)].filter(Boolean).join(", ")],
        [strings.app, requester?.app && Outside.fill(strings.appClaim, Outside.prose(requester.app.name), Outside.literal(requester.app.id))],
        [strings.process, Outside.fill(strings.processClaim, requester?.pid)],
        // An older agent does not send it at all.
        [strings.executable, requester?.executable === "" ? strings.executableHidden : Outside.literal(requester?.executable)],
        [strings.launcher, launcher && Outside.fill(strings.launcherProcess, Outside.literal(requester.launcher_executable || launcher.name), launcher.pid)],
        [strings.originalMessage, request?.original_message !== request?.message && Outside.prose(request.original_message)],
        [strings.technicalDetails, Outside.literal(request?.error?.details)]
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
