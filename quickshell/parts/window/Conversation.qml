import QtQuick
import Quickshell
import "../.."
import "../keys/keys.mjs" as Logic

// Connects the agent and the text field to the dialog's state machines, and tells the card what to show.
// It draws nothing, and it sends an answer only when the state machines say so.
Scope {
    id: root

    required property PolkitAgent agent
    required property Machine machine
    required property TextInput field

    // The open request, if the agent wants this dialog to show it.
    readonly property var live: agent.dialogWanted ? agent.request : null
    // The most recent request, and the most recent one that failed. The card can outlast both.
    property var last: null
    property var lastFailed: null
    readonly property var failed: machine.failed ? lastFailed : null
    // The request that the card draws, or null.
    readonly property var shown: {
        if (machine.showing === "nothing")
            return null;
        return machine.showing === "failed" ? lastFailed : last;
    }
    readonly property Request request: Request {
        source: root.shown
    }
    readonly property string cookie: request.cookie
    readonly property real identity: request.identity
    // PAM's prompt, or else the password that is offered beside a fingerprint reader or a security key.
    readonly property var prompt: promptOf(live)
    readonly property string promptKey: prompt ? `${cookie}/${prompt.id}` : ""
    readonly property string drawnPromptKey: machine.drawnKey
    readonly property string answeredPromptKey: machine.answeredKey
    readonly property bool guarded: machine.guarded
    readonly property HyprlandEvents hyprland: HyprlandEvents {
        wanted: root.machine.phase !== "closed"
    }
    // The name of the PolkitStrings text that says why typing or an Enter do not do what the user expects, or empty.
    readonly property string notice: {
        if (machine.draining)
            return !live && request.callerLeft ? "gaveUp" : "keysIgnored";
        if (!live)
            return "";
        return machine.displaced ? "displaced" : machine.notice;
    }
    // True while this file empties the field, which must not count as an edit of the user's.
    property bool wiping: false
    // Why the agent refused the last answer.
    property string refusal

    property int lastPromptId: 0
    property list<string> shownCues
    // PAM's request to touch a device or to look at the camera, or null. A touch is no longer wanted once a later prompt has come.
    readonly property var cue: {
        const awaitsDevice = [AuthenticationMethod.FIDO, AuthenticationMethod.FINGERPRINT].includes(live?.method) && !live.prompt;
        const isCue = each => awaitsDevice && each.id > lastPromptId && each.level === "info" && each.method === live.method;
        return live?.messages.filter(isCue).pop() ?? live?.messages.find(each => each.advice === "look_at_camera") ?? null;
    }
    readonly property int step: {
        if (!live && machine.showing === "failed")
            return Step.Failed;
        if (!live)
            return machine.showing === "ended" ? Step.Ended : Step.Starting;
        if (live.state === AuthenticationState.WAITING_FOR_CONFIRMATION)
            return Step.Confirm;
        if (prompt)
            return onlyStarts(live) ? Step.Start : Step.Prompt;
        if (cue && live.offer.status === "none")
            return Step.Cue;
        return live.state === AuthenticationState.AUTHENTICATING ? Step.Checking : Step.Starting;
    }
    // PAM's notices and the agent's advice, without repeats and without the cues, which the card shows in their own place.
    readonly property var messages: {
        const all = request.messages.filter(each => each.text !== cue?.text && !shownCues.includes(each.text));
        return all.filter((each, at) => !all.slice(at + 1).some(later => later.text === each.text));
    }

    // The field has been emptied, because its text was sent, or was typed for a question that is gone.
    signal outdated

    // `press` is "enter", "click" for the main button, or "start" for the line that starts a device.
    function press(press: string): void {
        machine.feed("press", {
            press
        });
    }

    function dismiss(): void {
        machine.feed("dismiss", null);
    }

    function promptOf(request: var): var {
        return request?.prompt ?? request?.offer.prompt ?? null;
    }

    // Whether the prompt takes no text, and its Enter only starts PAM.
    function onlyStarts(request: var): bool {
        return request.prompt?.starts >= 0 && request.method !== AuthenticationMethod.PASSWORD;
    }

    function endingOf(request: var): string {
        if (request.state === AuthenticationState.MAX_RETRIES_EXCEEDED || request.state === AuthenticationState.ERROR)
            return request.error ? "failed" : "";
        if (Logic.wasAbandoned(request.reason))
            return "abandoned";
        return request.state === AuthenticationState.COMPLETED || request.state === AuthenticationState.CANCELLED ? "other" : "";
    }

    // The `Facts` of ../keys/types.ts.
    function factsOf(request: var): var {
        const open = promptOf(request);
        return {
            cookie: request.cookie,
            identity: request.identity,
            prompt: open && {
                id: open.id,
                text: open.text,
                offered: !request.prompt,
                forPassword: !request.prompt || request.method === AuthenticationMethod.PASSWORD,
                onlyStarts: onlyStarts(request),
                emptyFails: open.empty_fails === true,
                typeAhead: open.type_ahead === true,
                reader: open.reader ?? ""
            },
            confirming: request.state === AuthenticationState.WAITING_FOR_CONFIRMATION,
            paused: request.state === AuthenticationState.INITIATED,
            warnings: request.summary?.warnings.length ?? 0,
            mayLock: request.messages.some(each => Logic.warnsOfLockout(each.advice)),
            justStarted: request.summary?.just_started === true,
            interrupted: request.interrupted === true,
            ending: endingOf(request)
        };
    }

    onLiveChanged: {
        const facts = live && factsOf(live);
        if (live && live.cookie !== last?.cookie) {
            lastPromptId = 0;
            shownCues = [];
            refusal = "";
        }
        last = live ?? last;
        lastPromptId = live?.prompt?.id ?? lastPromptId;
        if (facts?.ending === "failed")
            lastFailed = live;
        machine.feed("request", {
            facts
        });
    }
    onCueChanged: {
        if (cue && !shownCues.includes(cue.text))
            shownCues = [...shownCues, cue.text];
    }

    RepeatFilter {
        field: root.field
    }

    Connections {
        target: root.machine

        function onEffect(effect: var): void {
            const cookie = root.live?.cookie ?? "";
            switch (effect.type) {
            case "submit":
                const answer = effect.blank ? "" : root.field.text;
                if (effect.offered)
                    root.agent.submitOffered(cookie, answer);
                else
                    root.agent.submitAuthentication(cookie, answer);
                return;
            case "confirm":
                root.agent.confirmAuthorization(cookie);
                return;
            case "restartReader":
                root.agent.restartReader(cookie);
                return;
            case "cancel":
                root.agent.cancelAuthorization(cookie);
                return;
            case "select":
                return root.field.selectAll();
            case "wipe":
                // After clear(), Ctrl+Z would bring the text back. After an assignment it does not.
                root.wiping = true;
                root.field.text = "";
                root.wiping = false;
                return root.outdated();
            }
        }
    }

    Connections {
        target: root.field

        // This watches the text and not the keystrokes, since a dialog of the user's own may fill or clear the field itself.
        function onTextChanged(): void {
            if (root.wiping)
                return;
            root.refusal = "";
            root.machine.feed("edited", {
                length: root.field.length
            });
        }
    }

    Connections {
        target: root.agent

        function onProtocolError(error: string): void {
            root.refusal = error;
            root.machine.feed("refused", null);
        }
    }
}
