import QtQuick

// The request's `summary`, with types. An older agent sends none.
QtObject {
    required property var source

    readonly property bool exists: Boolean(source)
    readonly property string headline: source?.headline ?? ""
    readonly property string asker: source?.asker ?? ""
    readonly property bool runsProgram: Boolean(source?.program)
    // The words to show in place of the requester's command, or null.
    readonly property var command: source?.command ?? null
    // The text of the script that the command runs, or null, and the command's words before and after it.
    readonly property var script: source?.script ?? null
    readonly property var scriptBefore: source?.script_before ?? []
    readonly property var scriptAfter: source?.script_after ?? []
    // Where the command will run, or empty if that is unknown.
    readonly property string folder: source?.folder ?? ""
    // The same, but empty unless an argument may be a relative path.
    readonly property string shownFolder: source?.show_folder ? folder : ""
    // Why the program says that it needs this, or empty.
    readonly property string reason: source?.reason ?? ""
    // Empty unless the same process has just had another request granted.
    readonly property string followsText: source?.follows_text ?? ""
    // Empty unless polkit is expected to keep the authorization.
    readonly property string keptText: source?.kept_text ?? ""
    readonly property bool forget: source?.forget ?? false
    // Each has `code` and `text`.
    readonly property var warnings: source?.warnings ?? []
    // A uid does not fit an int.
    readonly property real ownUid: source?.own_uid ?? -1
    readonly property bool canMute: source?.can_mute ?? false
}
