import QtQuick
import qs.Commons as Noctalia
import "polkit"

// The dialog as a Noctalia 4 plugin. The shell keeps it as an Item.
Item {
    // The shell sets it.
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
        // Either may be empty, and Qt could then pick the shell's icon font.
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
