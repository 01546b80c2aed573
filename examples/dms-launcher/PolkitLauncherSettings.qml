import QtQuick
import "polkit"
import "polkit/parts/controls"

// The plugin's settings page. The shell sets `pluginService` after loading it.
FocusScope {
    id: root

    property var pluginService: null
    readonly property PolkitTheme theme: PolkitTheme {}

    implicitHeight: page.height

    Rectangle {
        id: page

        width: root.width
        height: 96
        radius: root.theme.controlRadius
        color: root.theme.surface

        Label {
            theme: root.theme
            x: 16
            y: 14
            text: "Trigger: type it in the launcher to list requests and authorizations"
        }

        Rectangle {
            x: 16
            y: 44
            width: 120
            height: 36
            radius: root.theme.controlRadius
            color: root.theme.field
            border.color: root.theme.border

            TextInput {
                anchors.fill: parent
                anchors.margins: 9
                focus: true
                color: root.theme.text
                text: root.pluginService?.loadPluginData("polkitPrivileges", "trigger", "pk") ?? ""
                onTextEdited: root.pluginService?.savePluginData("polkitPrivileges", "trigger", text.trim() || "pk")
                Accessible.name: "Trigger"
            }
        }
    }
}
