import QtQuick
import Quickshell
import "../.."

// What the dialog should show now, and what a key press counts as. It draws nothing.
Scope {
    id: root

    required property PolkitAgent agent
    required property Sight sight
    // How long a request's final error stays up.
    required property int errorMs

    property var failed: null
    property var ended: null
    readonly property var live: agent.dialogWanted ? agent.request : null
    readonly property bool open: live !== null
    // `typing` bridges the moment before the drain starts, in which the window would close.
    readonly property var shown: live ?? failed ?? (typing.running || draining ? ended : null)
    readonly property Request request: Request {
        source: root.shown
    }
    readonly property string cookie: shown?.cookie ?? ""
    readonly property real identity: shown?.identity ?? -1
    // PAM's prompt, or else the password that is offered beside a reader or a key.
    readonly property var prompt: live?.prompt ?? live?.offer.prompt ?? null
    readonly property string promptKey: prompt ? `${cookie}/${prompt.id}` : ""
    // Why the agent refused the last answer.
    property string refusal

    property string drawnPromptKey
    property string answeredPromptKey
    property list<string> drawnCues
    property var lastPrompt: null
    // The text of the prompt that what is typed belongs to. It outlasts a pause of PAM's.
    property var standing: null
    property var heldEnter: null

    readonly property var cue: {
        const device = [AuthenticationMethod.FIDO, AuthenticationMethod.FINGERPRINT].includes(live?.method);
        const after = lastPrompt?.offered ? 0 : lastPrompt?.id ?? 0;
        const cues = device && !live.prompt ? live.messages.filter(({ id, level, method }) => id > after && level === "info" && method === live.method) : [];
        return cues.pop() ?? null;
    }
    readonly property int step: {
        if (!live)
            return failed ? Step.Failed : draining ? Step.Ended : Step.Starting;
        if (live.state === AuthenticationState.WAITING_FOR_CONFIRMATION)
            return Step.Confirm;
        if (prompt)
            return prompt.starts >= 0 && live.method !== AuthenticationMethod.PASSWORD ? Step.Start : Step.Prompt;
        if (cue && live.offer.status === "none")
            return Step.Cue;
        return live.state === AuthenticationState.AUTHENTICATING ? Step.Checking : Step.Starting;
    }
    // PAM's notices and the agent's advice, without repeats, and without the cues that have had their turn.
    readonly property var messages: {
        const all = request.messages.filter(({ text }) => text !== cue?.text && !drawnCues.includes(text));
        return all.filter(({ text }, at) => !all.slice(at + 1).some(later => later.text === text));
    }

    // Not `drain.running`, which is false for a moment at each restart.
    property bool draining: false
    readonly property bool guarded: guard.running || draining || justBack.running
    readonly property bool midAnswer: typing.running
    readonly property int gate: {
        if (draining)
            return Gate.Draining;
        if (sight.status <= Sight.Claiming || !sight.focused)
            return Gate.Unseen;
        if (guard.running)
            return Gate.Guarded;
        const asking = step === Step.Confirm ? drawnPromptKey === "confirm" : prompt !== null && promptKey === drawnPromptKey && promptKey !== answeredPromptKey;
        if (!asking)
            return standing === null ? Gate.Early : Gate.Stalled;
        return sight.status === Sight.Seen ? Gate.Open : Gate.Stalled;
    }

    // What was typed belongs to something that is gone.
    signal outdated

    function drawn(): void {
        if (sight.status === Sight.Hidden)
            return;
        drawnPromptKey = step === Step.Confirm ? "confirm" : promptKey;
        if (prompt && promptKey !== answeredPromptKey)
            standing = prompt.text;
        if (cue && !drawnCues.includes(cue.text))
            drawnCues = [...drawnCues, cue.text];
    }

    function typed(): void {
        refusal = "";
        heldEnter = null;
        typing.restart();
        sight.keyCame();
        // Someone who is typing has not read the question.
        if (step === Step.Confirm)
            guard.restart();
    }

    function dropped(): void {
        draining = true;
        drain.restart();
    }

    // `answer` gives the text when it is needed, so that no copy waits here.
    function accept(answer: var): void {
        // An Enter that wakes a dark screen must not allow anything.
        if (step === Step.Confirm && sight.overdue)
            return;
        // Typing has brought its own frames.
        if (typing.running)
            sight.doubtIfStale();
        else
            sight.keyCame();
        if (step === Step.Failed && gate !== Gate.Draining)
            dismiss();
        else if (gate === Gate.Guarded)
            guard.restart();
        else if (gate === Gate.Stalled)
            heldEnter = answer;
        else if (gate === Gate.Open)
            send(answer());
        if (heldEnter)
            sight.stir();
    }

    function send(text: string): void {
        // The Enter that closed a lock screen may come again.
        if (step !== Step.Confirm && text === "" && (!live.prompt || justBack.running))
            return;
        typing.stop();
        if (step === Step.Confirm) {
            agent.confirmAuthorization(cookie);
            return;
        }
        answeredPromptKey = promptKey;
        if (live.prompt)
            agent.submitAuthentication(cookie, step === Step.Start ? "" : text);
        else
            agent.submitOffered(cookie, text);
        forget();
    }

    function dismiss(): void {
        typing.stop();
        forget();
        failed = null;
        if (live)
            agent.cancelAuthorization(cookie);
    }

    function forget(): void {
        standing = heldEnter = null;
        outdated();
    }

    onIdentityChanged: forget()
    onStepChanged: {
        if (step !== Step.Confirm)
            return;
        guard.restart();
        forget();
    }
    onGateChanged: Qt.callLater(() => {
        const answer = heldEnter;
        if (gate !== Gate.Stalled)
            heldEnter = null;
        if (answer && gate === Gate.Open)
            send(answer());
    })
    onPromptKeyChanged: {
        // What is typed after an answer, before the first prompt, or across a pause, is kept for the next prompt.
        const paused = !prompt && live?.state === AuthenticationState.INITIATED;
        if (standing !== null && !paused && standing !== prompt?.text)
            forget();
        if (!prompt || !live)
            return;
        // Someone who types ahead expects the password prompt, or the last one again.
        const expected = lastPrompt ? prompt.text === lastPrompt.text : !live.prompt || live.method === AuthenticationMethod.PASSWORD;
        if (!expected)
            guard.restart();
        lastPrompt = { id: prompt.id, text: prompt.text, offered: !live.prompt };
    }
    onLiveChanged: ended = live ?? ended
    onOpenChanged: {
        if (open)
            return;
        if (typing.running && sight.focused)
            dropped();
        typing.stop();
        forget();
        guard.stop();
        justEnded.restart();
    }

    Connections {
        target: root.sight

        function onLost(): void {
            typing.stop();
            root.draining = false;
            root.drawnPromptKey = "";
            root.forget();
        }

        // Text outlasts a window that opens afresh, unless it opens behind a lock.
        function onUndrawnChanged(): void {
            if (root.sight.undrawn && root.sight.status === Sight.Hidden)
                root.forget();
        }

        function onCoveredChanged(): void {
            if (!root.sight.covered && root.sight.watching)
                justBack.restart();
        }
    }

    Connections {
        target: root.agent

        function onShowAuthDialog(): void {
            root.lastPrompt = null;
            root.drawnPromptKey = "";
            root.drawnCues = [];
            root.refusal = "";
            root.forget();
            if (justEnded.running || root.failed)
                guard.restart();
        }

        function onAuthenticationStateChanged(cookie: string, state: int): void {
            if (state === AuthenticationState.COMPLETED || state === AuthenticationState.CANCELLED)
                root.failed = null;
        }

        function onAuthenticationError(cookie: string, state: int): void {
            if (state === AuthenticationState.AUTHENTICATION_FAILED || root.errorMs === 0)
                return;
            root.failed = root.live;
            reading.restart();
        }

        function onProtocolError(error: string): void {
            root.answeredPromptKey = "";
            root.refusal = error;
        }
    }

    Timer {
        id: guard

        interval: 800
    }

    // The user has typed part of an answer, and may go on.
    Timer {
        id: typing

        interval: 5000
    }

    Timer {
        id: drain

        interval: 1500
        onTriggered: root.draining = false
    }

    // A request that comes this soon after another takes its place, as the user sees it.
    Timer {
        id: justEnded

        interval: 300
    }

    Timer {
        id: justBack

        interval: 800
    }

    Timer {
        id: reading

        interval: root.errorMs
        onTriggered: root.failed = null
    }
}
