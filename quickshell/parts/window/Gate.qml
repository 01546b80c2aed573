import QtQuick

// What a key press counts as.
QtObject {
    // docs/qml.md has these as a table.
    enum Value {
        // Keys meant for a request that has ended are dropped, until the typing pauses.
        Draining,
        // The window is not seen, or has lost the focus. Nothing counts.
        Unseen,
        // The question has just changed, so an Enter may have been meant for the last one.
        Guarded,
        // No question has been drawn. Text is kept for the next one, and Enter is dropped.
        Early,
        // The question was drawn, and then a frame came late or PAM was paused. Enter waits.
        Stalled,
        Open
    }
}
