pragma Singleton

import QtQuick

// Noctalia's sizes, then Omarchy's.
QtObject {
    property real uiScaleRatio: 1
    property int radiusL: 20
    property int iRadiusS: 12

    property int cornerRadius: 0
    property var font: ({ menuFamily: "monospace", title: 14 })
}
