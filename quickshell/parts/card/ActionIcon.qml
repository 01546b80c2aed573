import QtQuick
import Quickshell
import "../.."
import "../controls"
import "../window"
import "icons.js" as Icons

// The action's own icon, or the icon theme's for that kind of action, or else a lock. It is never the app's icon,
// since any program can claim to be any app.
Rectangle {
    id: root

    required property PolkitTheme theme
    required property Request request

    readonly property string names: Icons.namesFor(request.actionId, request.iconName, request.summary.runsProgram).join()
    // This follows `names` a frame later, because a search of the icon themes would hold that frame up.
    property string drawnNames

    function find(candidates: string): string {
        for (const name of candidates.split(",")) {
            const path = name && Quickshell.iconPath(name, true);
            if (path)
                return path;
        }
        return "";
    }

    width: 48
    height: width
    radius: (theme.controlRadius + 4) * width / 48
    color: Qt.alpha(theme.accent, 0.16)

    Connections {
        target: root.Window.window
        enabled: root.request.exists && root.drawnNames !== root.names

        function onFrameSwapped(): void {
            root.drawnNames = root.names;
        }
    }

    Glyph {
        anchors.centerIn: parent
        visible: !icon.visible && (root.names === "" || root.drawnNames === root.names)
        name: "lock"
        color: root.theme.accent
        size: Math.round(root.width * 0.58)
    }

    Image {
        id: icon

        anchors.fill: parent
        anchors.margins: Math.round(root.width / 6)
        visible: status === Image.Ready && root.drawnNames === root.names
        sourceSize: Qt.size(32, 32)
        source: root.find(root.drawnNames)
        Accessible.ignored: true
    }
}
