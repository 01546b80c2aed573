import QtQuick
import Quickshell
import "../.."
import "../keys/keys.mjs" as Logic

// Joins the agent to the machine, and says what the card should show. It draws nothing and decides nothing.
Scope {
    id: root

    required property PolkitAgent agent
    required property Machine machine
    required property TextInput field

    readonly property var live: agent.dialogWanted ? agent.request : null
    // The last request of all, and the last that failed.
    property var last: null
    property var lastFailed: null
    readonly property var failed: machine.failed ? lastFailed : null
    readonly property var shown: machine.showing === "nothing" ? null : machine.showing === "failed" ? lastFailed : last
    readonly property Request request: Request {
        source: root.shown
    }
    readonly property string cookie: request.cookie
    readonly property real identity: request.identity
    // PAM's prompt, or else the password that is offered beside a reader or a key.
    readonly property var prompt: promptOf(live)
    readonly property string promptKey: prompt ? `${cookie}/${prompt.id}` : ""
    readonly property string drawnPromptKey: machine.drawnKey
    readonly property string answeredPromptKey: machine.answeredKey
    readonly property bool guarded: machine.guarded
    readonly property HyprlandEvents hyprland: HyprlandEvents {
        wanted: root.machine.phase !== "closed"
    }
    // The name of the PolkitStrings text that says why keys or an Enter do not do what the user expects, or empty.
    readonly property string notice: {
        if (machine.draining)
            return !live && request.callerLeft ? "gaveUp" : "keysIgnored";
        return !live ? "" : machine.displaced ? "displaced" : machine.notice;
    }
    property bool wiping: false
    // Why the agent refused the last answer.
    property string refusal

    // A cue counts until PAM has asked something after it.
    property int lastPromptId: 0
    property list<string> shownCues
    readonly property var cue: {
        const device = [AuthenticationMethod.FIDO, AuthenticationMethod.FINGERPRINT].includes(live?.method) && !live.prompt;
        const isCue = each => device && each.id > lastPromptId && each.level === "info" && each.method === live.method;
        return live?.messages.filter(isCue).pop() ?? live?.messages.find(each => each.advice === "look_at_camera") ?? null;
    }
    readonly property int step: {
        if (!live)
            return machine.showing === "failed" ? Step.Failed : machine.showing === "ended" ? Step.Ended : Step.Starting;
        if (live.state === AuthenticationState.WAITING_FOR_CONFIRMATION)
            return Step.Confirm;
        if (prompt)
            return onlyStarts(live) ? Step.Start : Step.Prompt;
        if (cue && live.offer.status === "none")
            return Step.Cue;
        return live.state === AuthenticationState.AUTHENTICATING ? Step.Checking : Step.Starting;
    }
    // PAM's notices and the agent's advice, without repeats, and without the cues that have had their turn.
    readonly property var messages: {
        const all = request.messages.filter(each => each.text !== cue?.text && !shownCues.includes(each.text));
        return all.filter((each, at) => !all.slice(at + 1).some(later => later.text === each.text));
    }

    // What was typed belongs to something that is gone.
    signal outdated

    // "enter", "click" or "start".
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
                // Unlike clear(), this can't be undone.
                root.wiping = true;
                root.field.text = "";
                root.wiping = false;
                return root.outdated();
            }
        }
    }

    Connections {
        target: root.field

        // Not only for keys: a dialog of the user's own may fill or clear the field itself.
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
