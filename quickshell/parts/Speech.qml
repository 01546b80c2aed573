import QtQuick
import Quickshell
import Quickshell.Io

// Hands sentences to the screen reader, if one is on. Quickshell's windows show it nothing by themselves.
Scope {
    id: root

    // The name of a catalogue, for the voice.
    required property string language
    // Whether a screen reader took the last sentences.
    property bool heard: false

    property list<string> waiting
    property bool interrupts: false

    // The text comes on standard input. Orca does not set ScreenReaderEnabled, so its process counts too.
    // Orca 49 and 50 are org.gnome.Orca, later ones org.gnome.Orca1, and older ones have no service.
    readonly property string script: `
        bus() { busctl --user --timeout=2 --auto-start=no -- "$@" 2>/dev/null; }
        pgrep -x -u "$(id -u)" 'orca|odilia' >/dev/null 2>&1 ||
            [ "$(bus call org.a11y.Bus /org/a11y/bus org.freedesktop.DBus.Properties Get ss org.a11y.Status ScreenReaderEnabled)" = "v b true" ] ||
            exit 1
        text=$(cat)
        [ "$2" = false ] || timeout 2 spd-say --cancel
        for orca in Orca1 Orca; do
            [ "$(bus call org.gnome.$orca.Service /org/gnome/$orca/Service org.gnome.$orca.Service PresentMessage s "$text")" = "b true" ] && exit 0
        done
        printf '%s\\n' "$text" | timeout 10 spd-say --pipe-mode --priority message --language "$1" --application-name quickshell-polkit >/dev/null`

    // `interrupting` drops whatever has not been said yet.
    function say(sentences: var, interrupting: bool): void {
        // spd-say reads 1000 bytes at a time, and takes what starts with "!-!" for a command.
        const lines = sentences.filter(Boolean).join("\n").replace(/!-(?=!)/g, "! - ").match(/.{1,200}(?=\s|$)|.{1,199}[^\ud800-\udbff\n]/g) ?? [];
        waiting = interrupting ? lines : [...waiting, ...lines];
        interrupts = interrupts || interrupting;
        next();
    }

    function next(): void {
        if (speaker.running || waiting.length === 0)
            return;
        speaker.text = waiting.join("\n");
        speaker.stdinEnabled = true;
        speaker.command = ["sh", "-c", script, "speak", language.replace("_", "-"), String(interrupts)];
        waiting = [];
        interrupts = false;
        speaker.running = true;
    }

    Process {
        id: speaker

        property string text

        onStarted: {
            write(text);
            stdinEnabled = false;
        }
        onRunningChanged: running || Qt.callLater(root.next)
        Component.onCompleted: exited.connect(status => root.heard = status === 0)
    }
}
