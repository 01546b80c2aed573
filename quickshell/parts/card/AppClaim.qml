import QtQuick
import Quickshell
import "../.."
import "../controls"
import "../text.js" as Outside

// The app that a request seems to come from, on one line. Any program can claim any app, so it is small and always tagged.
Row {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    // The `app` of a requester, or null.
    required property var app

    readonly property string text: app ? Outside.fill(strings.fromApp, Outside.prose(app.name)) : ""
    readonly property string iconName: app?.icon ?? ""
    // Set once the name has been drawn: a search of the icon themes would hold that frame up.
    property string drawnIconName

    function iconSource(name: string): string {
        if (name.startsWith("/"))
            return `file://${name.split("/").map(encodeURIComponent).join("/")}`;
        return /^[\w.+@ -]+$/.test(name) ? Quickshell.iconPath(name, true) : "";
    }

    // Fixed, since a name in a script with tall glyphs would move the rest.
    height: Math.ceil(theme.fontSize * 1.4)
    spacing: 6
    clip: true
    onIconNameChanged: drawnIconName = ""

    Connections {
        target: root.Window.window
        enabled: root.drawnIconName !== root.iconName

        function onFrameSwapped(): void {
            root.drawnIconName = root.iconName;
        }
    }

    Image {
        id: icon

        width: root.height
        height: width
        visible: status === Image.Ready
        source: root.iconSource(root.drawnIconName)
        sourceSize: Qt.size(width * 2, height * 2)
        fillMode: Image.PreserveAspectFit
        // Quickshell's icon provider may be used from the main thread only.
        asynchronous: root.iconName.startsWith("/")
        Accessible.ignored: true
    }

    // A long name gives way, so that it can't push the tag out.
    Label {
        theme: root.theme
        width: Math.min(implicitWidth, root.width - tag.width - icon.width - root.spacing * 2)
        anchors.verticalCenter: parent.verticalCenter
        text: root.text
        sizeStep: -2
        wrapMode: Text.NoWrap
        elide: Text.ElideRight
    }

    Label {
        id: tag

        theme: root.theme
        anchors.verticalCenter: parent.verticalCenter
        text: root.strings.notVerified
        color: root.theme.mutedText
        sizeStep: -2
        font.italic: true
        wrapMode: Text.NoWrap
    }
}
