import QtQuick

// What the dialog shows.
// Qt keeps a file's enums through a reload, so a shell that runs through an upgrade sees new values only in a new file.
QtObject {
    enum Value {
        Starting,
        Prompt,
        Checking,
        Cue,
        Confirm,
        Failed,
        // PAM waits for the user to start it, and takes no password here.
        Start,
        // The request is over, and the user is still typing.
        Ended
    }
}
