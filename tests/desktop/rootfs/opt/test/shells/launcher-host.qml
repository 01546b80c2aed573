pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import Quickshell.Io
import Quickshell.Wayland

// A small stand-in for DankMaterialShell. It loads the plugin in $PLUGIN by its manifest and calls what that shell calls.
// Typing filters, Enter runs the first item, F1 and F2 run its menu's actions, and Tab goes to the settings page.
ShellRoot {
    id: root

    readonly property string folder: Quickshell.env("PLUGIN")
    readonly property var manifest: JSON.parse(manifestFile.text())
    property var plugin: null
    property var items: []
    property var saved: ({})

    function search(): void {
        items = plugin.getItems(query.text);
    }

    Component.onCompleted: {
        plugin = Qt.createComponent(`file://${folder}/${manifest.component}`).createObject(page, { pluginService: service });
        plugin.itemsChanged.connect(search);
        settings.setSource(`file://${folder}/${manifest.settings}`, { pluginService: service });
    }

    FileView {
        id: manifestFile

        path: `${root.folder}/plugin.json`
        blockLoading: true
    }

    QtObject {
        id: service

        signal requestLauncherUpdate(string pluginId)

        function loadPluginData(id: string, key: string, fallback: var): var {
            return root.saved[`${id}.${key}`] ?? fallback;
        }

        function savePluginData(id: string, key: string, value: var): void {
            root.saved = Object.assign({}, root.saved, { [`${id}.${key}`]: value });
        }
    }

    PanelWindow { // qmllint disable uncreatable-type
        implicitWidth: 600
        implicitHeight: 300
        WlrLayershell.keyboardFocus: WlrKeyboardFocus.Exclusive

        Column {
            id: page

            padding: 20
            spacing: 10

            TextInput {
                id: query

                width: 560
                focus: true
                onTextEdited: root.search()
                onAccepted: root.plugin.executeItem(root.items[0])
                Keys.onTabPressed: settings.forceActiveFocus()
                Keys.onPressed: event => [Qt.Key_F1, Qt.Key_F2].includes(event.key) && root.plugin.getContextMenuActions(root.items[0])[event.key - Qt.Key_F1].action()
            }

            Repeater {
                model: root.items

                Text {
                    required property var modelData

                    text: `${modelData.name}\n    ${modelData.comment}`
                }
            }

            Loader {
                id: settings

                width: 560
                onLoaded: (item as Item).focus = true
            }
        }
    }

    Probe {
        target: page
        extra: ({ connected: root.plugin !== null, items: root.items, saved: root.saved, trigger: root.plugin?.trigger })
    }
}
