import QtQuick
import Quickshell
import ".."
import "text.js" as Outside

// What the dialog should show now, and whether a key press may count as an answer. It draws nothing.
Scope {
    id: root

    enum Step {
        Starting,
        Prompt,
        Checking,
        Cue,
        Confirm,
        Failed
    }

    required property PolkitAgent agent
    // The last request, for as long as its final error is shown.
    property var failed: null
    readonly property var request: agent.request ?? failed
    readonly property string cookie: request?.cookie ?? ""
    readonly property var prompt: request?.prompt ?? null
    readonly property string promptKey: prompt ? `${cookie}/${prompt.id}` : ""
    // Why the agent refused the last answer.
    property string refusal

    readonly property real identity: request?.identity ?? -1

    property int lastPromptId: 0
    property string lastPromptText
    property string previousPromptKey
    property string drawnPromptKey
    property string answeredPromptKey
    property list<string> drawnCues

    readonly property var cue: {
        const device = [AuthenticationMethod.FIDO, AuthenticationMethod.FINGERPRINT].includes(request?.method);
        const cues = device && !prompt ? request.messages.filter(({ id, level, method }) => id > lastPromptId && level === "info" && method === request.method) : [];
        return cues.pop() ?? null;
    }
    readonly property int step: {
        if (!agent.request)
            return failed ? Conversation.Failed : Conversation.Starting;
        if (agent.request.state === AuthenticationState.WAITING_FOR_CONFIRMATION)
            return Conversation.Confirm;
        if (prompt)
            return Conversation.Prompt;
        if (cue)
            return Conversation.Cue;
        return agent.request.state === AuthenticationState.AUTHENTICATING ? Conversation.Checking : Conversation.Starting;
    }
    // PAM's notices without repeats, and without the cues that have had their turn.
    readonly property string notices: {
        const texts = (request?.messages ?? []).map(({ text }) => text).filter(text => text !== cue?.text && !drawnCues.includes(text));
        return Outside.visibleLines(texts.filter((text, at) => texts.lastIndexOf(text) === at).join("\n"));
    }
    // While true, an Enter may have been meant for something else.
    readonly property bool guarded: guard.running

    // What was typed belongs to something that is gone.
    signal outdated

    function drawn(): void {
        drawnPromptKey = promptKey;
        if (cue && !drawnCues.includes(cue.text))
            drawnCues = [...drawnCues, cue.text];
    }

    function typed(): void {
        refusal = "";
        // Someone who is typing has not read the question.
        if (step === Conversation.Confirm)
            guard.restart();
    }

    function accept(text: string): void {
        if (step === Conversation.Failed) {
            dismiss();
        } else if (guarded) {
            guard.restart();
        } else if (step === Conversation.Confirm) {
            agent.confirmAuthorization(cookie);
        } else if (prompt && promptKey === drawnPromptKey && promptKey !== answeredPromptKey) {
            answeredPromptKey = promptKey;
            agent.submitAuthentication(cookie, text);
            outdated();
        }
    }

    function dismiss(): void {
        outdated();
        failed = null;
        if (agent.request)
            agent.cancelAuthorization(cookie);
    }

    onIdentityChanged: outdated()
    onStepChanged: step === Conversation.Confirm && guard.restart()
    onPromptKeyChanged: {
        // What is typed after an answer, or before the first prompt, is kept for the next one.
        if (previousPromptKey !== "" && previousPromptKey !== answeredPromptKey)
            outdated();
        previousPromptKey = promptKey;
        if (!prompt)
            return;
        // Someone who types ahead expects the password prompt, or the last one again.
        const expected = lastPromptId > 0 ? prompt.text === lastPromptText : request.method === AuthenticationMethod.PASSWORD;
        if (!expected)
            guard.restart();
        lastPromptId = prompt.id;
        lastPromptText = prompt.text;
    }

    Connections {
        target: root.agent

        function onShowAuthDialog(): void {
            root.lastPromptId = 0;
            root.drawnCues = [];
            root.refusal = "";
            root.outdated();
            if (justEnded.running || root.failed)
                guard.restart();
        }

        function onAuthenticationStateChanged(cookie: string, state: int): void {
            if (state === AuthenticationState.COMPLETED || state === AuthenticationState.CANCELLED)
                root.failed = null;
        }

        function onAuthenticationError(cookie: string, state: int): void {
            if (state === AuthenticationState.AUTHENTICATION_FAILED)
                return;
            root.failed = root.agent.request;
            reading.restart();
        }

        function onRequestChanged(): void {
            if (root.agent.request)
                return;
            root.outdated();
            guard.stop();
            justEnded.restart();
        }

        function onProtocolError(error: string): void {
            root.answeredPromptKey = "";
            root.refusal = Outside.visible(error);
        }
    }

    Timer {
        id: guard

        interval: 800
    }

    // A request that comes this soon after another takes its place, as the user sees it.
    Timer {
        id: justEnded

        interval: 300
    }

    Timer {
        id: reading

        interval: 8000
        onTriggered: root.failed = null
    }
}
