import QtQuick
import Quickshell
import Quickshell.Io
import "palette.js" as Colours

// The desktop's colours and the [theme] table, from the file in which the agent publishes them. The shell reads no
// palette itself, since a file on a dead mount would hang it.
Scope {
    id: root

    // A palette from QML, which takes the place of those on disk.
    required property var own
    required property bool dark

    // The [theme] table of config.toml.
    readonly property var asked: found.theme ?? ({})
    readonly property var portal: found.portal ?? ({})
    readonly property var palettes: own ? [Colours.normalised(own)] : found.palettes ?? []
    readonly property var wantsDark: Colours.wantsDark(asked, palettes, portal)
    // Null until the file is read, so that a starting shell computes each colour once and not four times.
    readonly property var chosen: started ? Colours.choose(dark, asked, palettes, portal) : null

    readonly property string folder: `${Quickshell.env("XDG_RUNTIME_DIR")}/quickshell-polkit-appearance`
    // `portal`, `palettes` and `theme`, or nothing where no agent has written the file.
    property var found: ({})
    property string text
    property bool absent: false
    property bool started: false

    function read(): void {
        text = file.text();
        absent = text === "";
    }

    function readAgain(): void {
        file.reload();
        read();
    }

    onTextChanged: {
        try {
            found = JSON.parse(text) ?? {};
        } catch (error) {
            found = {};
        }
    }
    // The file may have been written after it was found missing and before its folder was watched.
    onAbsentChanged: {
        if (absent)
            Qt.callLater(readAgain);
    }
    Component.onCompleted: {
        read();
        started = true;
    }

    FileView {
        id: file

        path: `${root.folder}/appearance.json`
        // It is small and in memory, and the first frame must have it.
        preload: false
        blockAllReads: true
        printErrors: false
        watchChanges: true
        onFileChanged: Qt.callLater(root.readAgain)
    }

    // A file can't be watched for until its folder is there.
    FileView {
        // The path is never empty, because Quickshell 0.3.0 would then crash on an event that was already on its way.
        path: root.absent ? root.folder : file.path
        preload: false
        watchChanges: true
        onFileChanged: Qt.callLater(root.readAgain)
    }
}
