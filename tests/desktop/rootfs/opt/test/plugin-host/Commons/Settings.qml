pragma Singleton

import QtQuick

// Noctalia's fonts.
QtObject {
    property var data: ({ ui: { fontDefault: "DejaVu Sans", fontFixed: "monospace" } })
}
