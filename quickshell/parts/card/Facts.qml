pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// What Details unfolds: a term and its value on each row.
Column {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Request request
    // What the card itself says, which is not repeated here.
    required property string headline

    readonly property Requester requester: request.requester
    readonly property var facts: visible ? listFacts() : []
    readonly property string spoken: facts.map(fact => fact.join(": ")).join("\n")
    // With little room, each value goes below its term.
    readonly property bool stacked: width < theme.fontSize * 24

    function listFacts(): var {
        const rows = [];
        const add = (term, value) => value && rows.push([term, value]);
        const app = requester.app;
        const launcher = Outside.literal(requester.launcherExecutable || requester.launcherName);
        add(strings.originalMessage, request.originalMessage !== headline && Outside.prose(request.originalMessage));
        add(strings.action, Outside.literal(request.actionId));
        add(strings.description, Outside.prose(request.description));
        add(strings.vendor, [Outside.prose(request.vendor), Outside.literal(request.vendorUrl)].filter(Boolean).join(", "));
        add(strings.app, app && Outside.fill(strings.appClaim, Outside.prose(app.name), Outside.literal(app.id)));
        add(strings.process, Outside.fill(strings.processClaim, requester.pid));
        add(strings.executable, requester.executableHidden ? strings.executableHidden : Outside.literal(requester.executable));
        add(strings.launcher, requester.hasLauncher && Outside.fill(strings.launcherProcess, launcher, requester.launcherPid));
        add(strings.technicalDetails, Outside.literal(request.error?.details));
        return rows;
    }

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
                width: root.stacked ? root.width : root.theme.fontSize * 7.5
                text: fact.modelData[0]
                color: root.theme.mutedText
                sizeStep: -2
            }

            Label {
                theme: root.theme
                width: root.width - (root.stacked ? 0 : term.width + fact.columnSpacing)
                text: fact.modelData[1]
                sizeStep: -2
            }
        }
    }
}
