import QtQuick
import Quickshell
import Quickshell.Io
// A plugin can import only those of the shell's modules that the shell itself imports.
import qs.Common
import qs.Commons

// A stand-in for the shells' plugin loaders. It creates the entry point of the manifest in $MANIFEST, as $SHELL_NAME does.
ShellRoot {
    id: root

    readonly property string path: Quickshell.env("MANIFEST")

    Component.onCompleted: {
        const manifest = JSON.parse(file.text());
        const [entry, properties] = {
            dms: [manifest.type === "daemon" && manifest.component, { pluginId: manifest.id, pluginService: root }],
            omarchy: [manifest.kinds?.includes("service") && manifest.entryPoints.service, {}],
            noctalia: [manifest.entryPoints?.main, { pluginApi: root }]
        }[Quickshell.env("SHELL_NAME")];
        const component = Qt.createComponent(`file://${path.replace(/[^/]+$/, entry)}`);
        console.info(component.createObject(container, properties) ? "Plugin loaded" : component.errorString());
    }

    FileView {
        id: file

        path: root.path
        blockLoading: true
    }

    Item {
        id: container
    }
}
