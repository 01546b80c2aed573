pragma Singleton

import QtQuick

// What the plugin reads of DankMaterialShell's theme.
QtObject {
    property color surfaceContainer: "#201010"
    property color surfaceContainerHigh: "#302020"
    property color outlineVariant: "#604040"
    property color surfaceText: "#f0e0e0"
    property color surfaceVariantText: "#d0c0c0"
    property color primary: "#ffb080"
    property color primaryText: "#301000"
    property color error: "#ff9090"
    property color warning: "#ffd060"
    property string fontFamily: "DejaVu Sans"
    property string monoFontFamily: "DejaVu Sans Mono"
    property real fontSizeMedium: 14
    property real cornerRadius: 12
}
