import QtQml

// Every word that the dialog and the indicator say themselves. Override any, or translate them with Qt's tools.
QtObject {
    property string title: qsTr("Authentication required")
    // %1 is the program that asks, %2 the one that launched it.
    property string askedBy: qsTr("Asked by %1")
    property string askedByFrom: qsTr("Asked by %1, launched from %2")
    property string unknownProgram: qsTr("an unknown program")
    property string command: qsTr("Command")
    property string scrollForMore: qsTr("Scroll to see the whole command")
    property string commandTruncated: qsTr("This command is too long to show in full.")

    property string details: qsTr("Details")
    property string action: qsTr("Action")
    property string description: qsTr("Purpose")
    property string vendor: qsTr("Vendor")
    property string process: qsTr("Process")
    // %1 is the process id.
    property string processClaim: qsTr("%1. Its name and command are its own claim.")
    property string originalMessage: qsTr("polkit says")
    property string technicalDetails: qsTr("Error")

    property string switchUser: qsTr("Switch user")
    property string starting: qsTr("Starting…")
    property string checking: qsTr("Checking…")
    property string answer: qsTr("Answer")
    property string reveal: qsTr("Show what is typed")
    property string conceal: qsTr("Hide what is typed")
    property string capsLock: qsTr("Caps Lock is on")
    property string notices: qsTr("Messages from the system")
    property string confirm: qsTr("No password was needed. Allow this?")
    property string orPassword: qsTr("Or type your password")
    property string useReader: qsTr("Use fingerprint")
    property string useKey: qsTr("Use security key")
    property string start: qsTr("Start")
    property string keysIgnored: qsTr("The request has ended. Keys are ignored until you stop typing.")
    property string lastAttempt: qsTr("1 attempt left.")
    // %1 is a number.
    property string attemptsLeft: qsTr("%1 attempts left.")
    // %1 is the error.
    property string previousFailed: qsTr("The previous request failed: %1")

    property string submit: qsTr("Authenticate")
    property string cancel: qsTr("Cancel")
    property string allow: qsTr("Allow")
    property string deny: qsTr("Deny")
    property string close: qsTr("Close")
    // %1 is a number.
    property string moreWaiting: qsTr("%1 more waiting")
    property string dismissAll: qsTr("Dismiss all")

    // The indicator. %1 is a number, then a description.
    property string requestsWaiting: qsTr("%1 waiting")
    property string revoke: qsTr("Revoke: %1")

    // Replaces the agent's default messages, by the `code` of the error: { wrong_answer: "No." }
    property var errors: ({})
    // The default messages, for translation. A test keeps them the same as the agent's.
    readonly property var defaultErrors: ({
            wrong_answer: qsTr("Wrong password. Please try again."),
            key_failed: qsTr("The security key was not accepted."),
            fingerprint_failed: qsTr("The fingerprint was not recognised."),
            attempts_used: qsTr("Too many wrong attempts. Try again later, or use another method if you have one."),
            device_attempts_used: qsTr("Too many failed attempts. Try again later, or use your password if it is allowed."),
            pam_refused: qsTr("The system refused to authenticate this account."),
            account_refused: qsTr("This account may not be used right now."),
            helper_failed: qsTr("Authentication is not working. Run “quickshell-polkit-agent doctor” to see why."),
            general: qsTr("Authentication failed because of an error.")
        })

    function errorText(error: var): string {
        return error ? errors[error.code] ?? defaultErrors[error.code] ?? error.message : "";
    }
}
