import QtQuick

// PolkitAgent's plain `request`, with types. With no source it is empty, so no part has to ask whether there is one.
QtObject {
    id: root

    required property var source

    readonly property bool exists: Boolean(source)
    readonly property string cookie: source?.cookie ?? ""
    readonly property string actionId: source?.action_id ?? ""
    readonly property string message: source?.message ?? ""
    readonly property string originalMessage: source?.original_message ?? ""
    readonly property string iconName: source?.icon_name ?? ""
    readonly property string description: source?.action.description ?? ""
    readonly property string vendor: source?.action.vendor ?? ""
    readonly property string vendorUrl: source?.action.vendor_url ?? ""
    readonly property Requester requester: Requester {
        source: root.source?.requester
    }
    readonly property RequestSummary summary: RequestSummary {
        source: root.source?.summary
    }
    // How many more wait behind it.
    readonly property int waiting: source?.waiting ?? 0

    // Each has `uid`, `name`, `real_name` and `avatar`.
    readonly property var identities: source?.identities ?? []
    // A uid does not fit an int.
    readonly property real identity: source?.identity ?? -1

    // Whether it has ended because the program that asked gave up.
    readonly property bool callerLeft: source?.reason === "caller_left"
    // An AuthenticationState and an AuthenticationMethod.
    readonly property int state: source?.state ?? 0
    readonly property int method: source?.method ?? 0
    readonly property int retryCount: source?.retry_count ?? 0
    readonly property int maxAttempts: source?.max_attempts ?? 0
    readonly property string offerStatus: source?.offer.status ?? "none"
    // Each has `id`, `level`, `text`, `method` and `advice`.
    readonly property var messages: source?.messages ?? []
    // Null, or what PolkitStrings.errorText takes.
    readonly property var error: source?.error ?? null
}
