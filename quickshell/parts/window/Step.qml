import QtQuick

// The stage of a request that the card shows.
// Qt caches a file's enums across a reload. A shell that is running during an upgrade would not see a value added here,
// so a new value needs a file with a new name.
QtObject {
    enum Value {
        Starting,
        Prompt,
        Checking,
        Cue,
        Confirm,
        Failed,
        // PAM has not been started. Enter starts it, and no password is asked for yet.
        Start,
        // The request is over, and the card stays to drop what the user still types.
        Ended
    }
}
