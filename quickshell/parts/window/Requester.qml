import QtQuick

// The process that asks. Its name and its command are its own claims.
QtObject {
    required property var source

    readonly property int pid: source?.pid ?? 0
    readonly property string name: source?.name ?? ""
    readonly property var command: source?.command ?? []
    readonly property bool truncated: source?.truncated ?? false
    readonly property string executable: source?.executable ?? ""
    // An empty path means that the system withholds it. An older agent does not send the field at all.
    readonly property bool executableHidden: source?.executable === ""

    readonly property bool hasLauncher: Boolean(source?.launched_by)
    readonly property int launcherPid: source?.launched_by?.pid ?? 0
    readonly property string launcherName: source?.launched_by?.name ?? ""
    readonly property string launcherExecutable: source?.launcher_executable ?? ""

    // Null, or its `id`, `name` and `icon`.
    readonly property var app: source?.app ?? null
}
