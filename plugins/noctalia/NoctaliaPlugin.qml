import QtQuick
import qs.Commons as Noctalia
import "polkit"

// The dialog as a Noctalia 4 plugin. The shell requires its root to be an Item.
Item {
    // The shell sets this property on every plugin, so it has to exist.
    property var pluginApi

    PolkitDialog {
        id: polkit

        theme.palette: ({
                surface: Noctalia.Color.mSurface,
                raised: Noctalia.Color.mSurfaceVariant,
                border: Noctalia.Color.mOutline,
                text: Noctalia.Color.mOnSurface,
                mutedText: Noctalia.Color.mOnSurfaceVariant,
                accent: Noctalia.Color.mPrimary,
                accentText: Noctalia.Color.mOnPrimary,
                error: Noctalia.Color.mError
            })
        // Either of the shell's font settings may be empty, and Qt could then pick the shell's icon font.
        theme.fontFamily: Noctalia.Settings.data.ui.fontDefault || Application.font.family
        theme.monoFamily: Noctalia.Settings.data.ui.fontFixed || "monospace"
        theme.fontSize: Math.round(14 * Noctalia.Style.uiScaleRatio)
        theme.radius: Noctalia.Style.radiusL
        theme.controlRadius: Noctalia.Style.iRadiusS
    }

    MissingAgent {
        dialog: polkit
    }
}
