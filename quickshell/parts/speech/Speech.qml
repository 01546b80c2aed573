import QtQuick
import Quickshell
import Quickshell.Io
import "../text.js" as Outside

// Sends sentences to the screen reader, if one is on. Quickshell's windows expose nothing to it by themselves.
Scope {
    id: root

    // Whether the dialog is seen and has the keyboard.
    required property bool wanted
    // The name of a catalogue, for the voice.
    required property string language
    required property string title
    // Whether a screen reader is listening.
    property bool listening: false

    function say(sentences: var): void {
        const text = sentences.filter(Boolean).join("\n").replace(/[\u200e\u2066-\u2069]/g, "");
        // spd-say reads 1000 bytes at a time, and would take the rest of a longer line for a line of its own.
        const lines = text.match(/\S.{0,199}(?=\s|$)|\S.{0,198}[^\ud800-\udbff\n]/g);
        if (listening && lines)
            speaker.write(`${lines.join("\n")}\n`);
    }

    // Cuts off what is being said.
    function hush(): void {
        if (listening)
            speaker.write("\n");
    }

    function start(): void {
        if (!wanted || speaker.running)
            return;
        speaker.stdinEnabled = true;
        speaker.running = true;
    }

    // Once its input is closed, speak.sh says what is left and ends.
    function stop(): void {
        listening = false;
        speaker.stdinEnabled = false;
    }

    onWantedChanged: wanted ? start() : stop()
    Component.onCompleted: start()

    Process {
        id: speaker

        command: ["sh", Outside.pathOf(Qt.resolvedUrl("speak.sh")), root.language.replace("_", "-"), root.title]
        stdout: SplitParser {
            onRead: root.listening = speaker.stdinEnabled
        }
        onRunningChanged: {
            if (running)
                return;
            root.listening = false;
            if (!stdinEnabled)
                Qt.callLater(root.start);
        }
    }

    // Someone who hears nothing may turn their screen reader on now. Each check takes some 30 ms of CPU time.
    Timer {
        running: root.wanted && !speaker.running
        interval: 4000
        onTriggered: root.start()
    }
}
