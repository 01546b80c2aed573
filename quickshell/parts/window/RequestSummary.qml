import QtQuick

// The request's `summary`, with types. An older agent sends none.
QtObject {
    required property var source

    readonly property bool exists: Boolean(source)
    readonly property string headline: source?.headline ?? ""
    readonly property string asker: source?.asker ?? ""
    readonly property bool runsProgram: Boolean(source?.program)
    // Empty unless a yes is expected to be kept.
    readonly property string keptText: source?.kept_text ?? ""
    readonly property bool forget: source?.forget ?? false
    // Each has `code` and `text`.
    readonly property var warnings: source?.warnings ?? []
    // A uid does not fit an int.
    readonly property real ownUid: source?.own_uid ?? -1
    readonly property bool canMute: source?.can_mute ?? false
}
