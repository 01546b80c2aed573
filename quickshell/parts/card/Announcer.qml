import QtQuick
import Quickshell
import "../.."
import "../controls"
import "../speech"
import "../window"
import "../text.js" as Outside

// Decides what a screen reader says of the card: the request, whatever is new, and the focused control. It never
// reads the field's text.
Scope {
    id: root

    required property Card card

    readonly property PolkitStrings strings: card.strings
    readonly property Conversation conversation: card.conversation
    readonly property Speech speech: card.window.speech
    // What there is to say. It is null while no screen reader listens, so that none of it is computed.
    readonly property var now: !speech.listening ? null : {
        cookie: conversation.cookie,
        prompt: conversation.promptKey,
        news: card.spokenNews.filter(Boolean),
        control: describe(card.Window.activeFocusItem)
    }
    property var lastSpoken: null

    function describe(item: Item): string {
        if (!item?.visible)
            return "";
        const fieldWords = card.field.readable ? strings.spokenField : strings.spokenHiddenField;
        if (item === card.input)
            return card.field.label && Outside.fill(fieldWords, card.field.label);
        const name = item instanceof Pressable ? Outside.fill(strings.spokenButton, item.Accessible.name) : item.Accessible.name;
        return `${name}\n${item.Accessible.description}`.trim();
    }

    function speakChanges(): void {
        const before = lastSpoken;
        lastSpoken = now;
        if (!now)
            return;
        if (now.cookie !== before?.cookie) {
            if (before)
                speech.hush();
            const rest = now.news.filter(sentence => !card.spokenRequest.includes(sentence));
            speech.say([...card.spokenRequest, ...rest, strings.spokenKeys, now.control]);
            return;
        }
        const news = now.news.filter(sentence => !before.news.includes(sentence));
        const asked = now.prompt !== "" && now.prompt !== before.prompt;
        const moved = now.control !== before.control;
        // Moving the focus cuts off the current speech, as it does in other programs.
        if (moved && !asked && news.length === 0 && card.Window.activeFocusItem !== card.input)
            speech.hush();
        speech.say([...news, (moved || asked) && now.control]);
    }

    onNowChanged: Qt.callLater(speakChanges)
    Component.onCompleted: speakChanges()

    Connections {
        target: root.conversation.agent

        // The outcome is spoken at the change of state, because the window has closed by the time that the result arrives.
        function onAuthenticationStateChanged(cookie: string, state: int): void {
            if (state !== AuthenticationState.COMPLETED && state !== AuthenticationState.CANCELLED)
                return;
            root.speech.hush();
            root.speech.say([state === AuthenticationState.COMPLETED ? root.strings.authorized : root.strings.notAuthorized]);
        }
    }
}
