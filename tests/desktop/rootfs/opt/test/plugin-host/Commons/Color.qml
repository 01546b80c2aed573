pragma Singleton

import QtQuick

// What the plugins read of Noctalia's colours, and under `polkit`, of Omarchy's.
QtObject {
    property color mSurface: "#102010"
    property color mSurfaceVariant: "#203020"
    property color mOutline: "#406040"
    property color mOnSurface: "#e0f0e0"
    property color mOnSurfaceVariant: "#c0d0c0"
    property color mPrimary: "#90e090"
    property color mOnPrimary: "#002000"
    property color mError: "#ff9090"

    property var polkit: ({ background: "#101028", border: "#c0a0ff", text: "#e0e0f0", accent: "#c0a0ff", textError: "#ff9090", scrim: "#80101028" })
}
