import QtQuick
import Quickshell
import "../keys/keys.mjs" as Logic

// Runs the state machines of ../keys. types.ts there says what each event, effect and property means.
Scope {
    id: root

    // The state machines' `View`. Only `runStep` writes these.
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
    // The event that is being handled, and those that wait behind it.
    readonly property var events: []
    // A plain copy of the view, which is quicker to read than the properties.
    readonly property var applied: ({})

    signal effect(var effect)

    // Acting on an event can cause further ones. Those are queued, and the call that is already running handles them.
    function feed(type: string, fields: var): void {
        const event = Object.assign({}, fields);
        event.type = type;
        events.push(event);
        if (events.length > 1)
            return;
        try {
            while (events.length > 0) {
                runStep(events[0]);
                events.shift();
            }
        } finally {
            events.length = 0;
        }
        if (wakeIn < 0)
            return alarm.stop();
        alarm.interval = Math.max(1, wakeIn);
        alarm.restart();
    }

    function runStep(event: var): void {
        const step = dialog.step(event, stopwatch.elapsedMs(), Date.now());
        step.effects.forEach(each => effect(each));
        for (const name in step.view) {
            if (step.view[name] === applied[name])
                continue;
            applied[name] = step.view[name];
            root[name] = step.view[name];
        }
    }

    // A monotonic clock, so that setting the time of day changes no wait.
    ElapsedTimer {
        id: stopwatch
    }

    Timer {
        id: alarm

        onTriggered: root.feed("tick", null)
    }
}
