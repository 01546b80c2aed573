import "../.."

// How many requests wait behind this one, and the link that dismisses them all.
Footer {
    required property PolkitStrings strings
    required property int waiting

    signal dismissed

    text: waiting > 0 ? strings.counted(strings.moreWaiting, waiting) : ""
    linkText: strings.dismissAll
    onActivated: dismissed()
}
