import QtQuick
import Quickshell
import "../.."
import "../controls"
import "../window"
import "../text.js" as Outside

// Who asks, and from which app, on one line with one tag: any program can claim any name.
// The app is found late and must move nothing, so it gets only the room that the line has left.
Item {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    required property Request request
    property int maxLines: 4

    readonly property Requester requester: request.requester
    readonly property string asker: request.summary.asker || requester.name
    readonly property string askedBy: {
        const program = Outside.literal(asker) || strings.unknownProgram;
        if (asker === requester.name) {
            const template = requester.hasLauncher ? strings.askedByFrom : strings.askedBy;
            return Outside.fill(template, program, Outside.literal(requester.launcherName));
        }
        // A shell that has reworded `askedByFrom` expects it to be used, with the process and what launched it.
        if (strings.askedByFrom !== strings.tr("Asked by %1, launched from %2"))
            return Outside.fill(strings.askedByFrom, Outside.literal(requester.name) || strings.unknownProgram, program);
        return Outside.fill(strings.askedBy, program);
    }
    readonly property string appName: requester.app?.name ?? ""
    // An app's name that only repeats the asker's, as "Foot" does "foot", is left out.
    readonly property bool namesApp: appName !== "" && appName.toLowerCase() !== asker.toLowerCase()
    readonly property string fromApp: namesApp ? Outside.fill(strings.fromApp, Outside.prose(appName)) : ""
    readonly property string spoken: [askedBy, fromApp, strings.notVerified].filter(Boolean).join(", ")

    readonly property int gap: 6
    readonly property int iconSize: theme.fontSize + 2
    // The tag goes below a name that leaves it no room.
    readonly property bool stacked: caption.implicitWidth + gap + tag.implicitWidth > width
    readonly property real appRoom: width - tag.implicitWidth - (stacked ? 0 : caption.width + gap) - gap
    readonly property string iconName: requester.app?.icon ?? ""
    // This follows `iconName` a frame later, because a search of the icon themes would hold that frame up.
    property string drawnIconName

    function iconSource(name: string): string {
        if (name.startsWith("/"))
            return Outside.fileUrl(name);
        return /^[\w.+@ -]+$/.test(name) ? Quickshell.iconPath(name, true) : "";
    }

    implicitHeight: caption.height + (stacked ? claims.height : 0)
    onIconNameChanged: drawnIconName = ""

    Connections {
        target: root.Window.window
        enabled: root.drawnIconName !== root.iconName

        function onFrameSwapped(): void {
            root.drawnIconName = root.iconName;
        }
    }

    Label {
        id: caption

        theme: root.theme
        anchors.left: parent.left
        width: Math.min(implicitWidth, root.width)
        text: root.askedBy
        sizeStep: -1
        font.weight: Font.DemiBold
        maximumLineCount: root.maxLines
        elide: Text.ElideRight
    }

    Row {
        id: claims

        anchors.left: parent.left
        anchors.leftMargin: root.stacked ? 0 : caption.width + root.gap
        anchors.bottom: parent.bottom
        // The height is fixed, since a name in a script with tall glyphs would move the rest.
        height: Math.ceil(caption.height / Math.max(1, caption.lineCount))
        spacing: root.gap
        clip: true

        Image {
            id: icon

            anchors.verticalCenter: parent.verticalCenter
            width: root.iconSize
            height: width
            visible: status === Image.Ready && root.appRoom >= width
            source: root.iconSource(root.drawnIconName)
            sourceSize: Qt.size(width * 2, height * 2)
            fillMode: Image.PreserveAspectFit
            // Quickshell's icon provider may be used from the main thread only.
            asynchronous: root.iconName.startsWith("/")
            Accessible.ignored: true
        }

        // A long name is cut, so that it can't push the tag out. Details has all of it.
        Label {
            readonly property real room: root.appRoom - root.iconSize - root.gap

            theme: root.theme
            anchors.verticalCenter: parent.verticalCenter
            width: Math.min(implicitWidth, room)
            visible: text !== "" && room >= root.theme.fontSize * 3
            text: root.fromApp
            sizeStep: -2
            wrapMode: Text.NoWrap
            elide: Text.ElideRight
        }

        Label {
            id: tag

            theme: root.theme
            anchors.verticalCenter: parent.verticalCenter
            visible: root.request.summary.exists
            text: root.strings.notVerified
            color: root.theme.mutedText
            sizeStep: -2
            font.italic: true
            wrapMode: Text.NoWrap
        }
    }
}
