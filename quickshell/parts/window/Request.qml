import QtQuick

// PolkitAgent's plain `request`, with types. No field is ever missing, so no part has to ask whether there is one.
QtObject {
    id: root

    required property var source
    // The latest request. It is kept after the window has closed, so that the next one lays out only what differs.
    property var described: null
    // A made-up request that is never shown. With it, the first real one finds the card's fonts loaded and its code run once.
    readonly property var placeholder: ({
            message: "-",
            action: {},
            requester: {
                name: "-",
                command: ["-"]
            },
            summary: {
                headline: "-",
                asker: "-"
            },
            identities: [
                {
                    uid: 0,
                    name: "-"
                }
            ],
            identity: 0
        })

    readonly property bool exists: Boolean(source)
    readonly property string cookie: source?.cookie ?? ""
    readonly property string actionId: described?.action_id ?? ""
    readonly property string message: described?.message ?? ""
    readonly property string originalMessage: described?.original_message ?? ""
    readonly property string iconName: described?.icon_name ?? ""
    readonly property string description: described?.action.description ?? ""
    readonly property string vendor: described?.action.vendor ?? ""
    readonly property string vendorUrl: described?.action.vendor_url ?? ""
    readonly property Requester requester: Requester {
        source: root.described?.requester
    }
    readonly property RequestSummary summary: RequestSummary {
        source: root.described?.summary
    }
    // How many more wait behind it.
    readonly property int waiting: source?.waiting ?? 0

    // Each has `uid`, `name`, `real_name` and `avatar`.
    readonly property var identities: described?.identities ?? []
    // A uid does not fit an int.
    readonly property real identity: described?.identity ?? -1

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

    onSourceChanged: described = source ?? described
    Component.onCompleted: described = source ?? placeholder
}
