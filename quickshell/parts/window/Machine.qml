import QtQuick
import Quickshell
import "../keys/keys.mjs" as Logic

// Runs the state machines of ../keys. types.ts there says what each event, effect and property means.
Scope {
    id: root

    // The view. Only `feed` writes it.
    property string showing: "nothing"
    property bool failed
    property bool draining
    property bool dropping
    property string gate: "Unseen"
    property bool guarded
    property string notice
    property bool typing
    property string drawnKey
    property string answeredKey
    property string phase: "closed"
    property var place: "focused"
    property bool wantsKeyboard
    property string catcher: "none"
    property bool focused
    property bool seen
    property bool settled
    property bool displaced
    property bool covered
    property bool windowUp
    property int wakeIn: -1

    readonly property var dialog: new Logic.Dialog()
    readonly property var events: []
    // A plain copy of the view, which is quicker to read than the properties.
    readonly property var applied: ({})

    signal effect(var effect)

    // Acting on one event brings others, which wait their turn.
    function feed(type: string, fields: var): void {
        if (events.push(Object.assign({
            type
        }, fields)) > 1)
            return;
        try {
            for (; events.length > 0; events.shift()) {
                const step = dialog.step(events[0], stopwatch.elapsedMs(), Date.now());
                step.effects.forEach(each => effect(each));
                for (const name in step.view) {
                    if (step.view[name] !== applied[name])
                        root[name] = applied[name] = step.view[name];
                }
            }
        } finally {
            events.length = 0;
        }
        if (wakeIn < 0)
            return alarm.stop();
        alarm.interval = Math.max(1, wakeIn);
        alarm.restart();
    }

    ElapsedTimer {
        id: stopwatch
    }

    Timer {
        id: alarm

        onTriggered: root.feed("tick", null)
    }
}
