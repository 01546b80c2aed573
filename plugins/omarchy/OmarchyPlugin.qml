import QtQuick
import qs.Commons as Omarchy
import "polkit"

// The dialog as an Omarchy service plugin, in the colours that the theme gives Omarchy's own prompt.
PolkitDialog {
    id: polkit

    theme.palette: ({
            surface: Omarchy.Color.polkit.background,
            border: Omarchy.Color.polkit.border,
            text: Omarchy.Color.polkit.text,
            accent: Omarchy.Color.polkit.accent,
            error: Omarchy.Color.polkit.textError
        })
    theme.scrim: Omarchy.Color.polkit.scrim
    theme.fontFamily: Omarchy.Style.font.menuFamily
    theme.fontSize: Omarchy.Style.font.title
    theme.radius: Omarchy.Style.cornerRadius
    theme.controlRadius: Omarchy.Style.cornerRadius

    MissingAgent {
        dialog: polkit
    }
}
