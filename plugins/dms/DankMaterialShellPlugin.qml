import QtQuick
import qs.Common
import "polkit"

// The dialog as a DankMaterialShell daemon plugin.
PolkitDialog {
    id: polkit

    // The shell sets these two properties on every plugin, so they have to exist.
    property string pluginId
    property var pluginService

    theme.palette: ({
            surface: Theme.surfaceContainer,
            raised: Theme.surfaceContainerHigh,
            border: Theme.outlineVariant,
            text: Theme.surfaceText,
            mutedText: Theme.surfaceVariantText,
            accent: Theme.primary,
            accentText: Theme.primaryText,
            error: Theme.error,
            warning: Theme.warning
        })
    theme.fontFamily: Theme.fontFamily
    // The shell's default monospace font is often not installed, and Qt would then pick a proportional font.
    theme.monoFamily: Qt.fontFamilies().includes(Theme.monoFontFamily) ? Theme.monoFontFamily : "monospace"
    theme.fontSize: Theme.fontSizeMedium
    theme.radius: Theme.cornerRadius
    theme.controlRadius: Theme.cornerRadius * 0.75

    MissingAgent {
        dialog: polkit
    }
}
