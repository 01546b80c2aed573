pragma ComponentBehavior: Bound

import QtQuick
import "parts/controls"
import "parts/text.js" as Outside

// An item for a bar. It shows the waiting requests, and each authorization that polkit keeps.
// A click dismisses the requests or revokes the authorization.
Row {
    id: root

    // Colours, fonts and radii.
    property PolkitTheme theme: PolkitTheme {}
    // The indicator's own words.
    property PolkitStrings strings: PolkitStrings {}
    // The connection to the agent.
    readonly property PolkitStatus status: PolkitStatus {
        onUpdated: root.now = Date.now()
    }
    // The widest that the names and descriptions get, in pixels. 0 shows only the count and the time left.
    property real labelWidth: 180

    // The time of day, in milliseconds since the epoch, because `expires_at` is an epoch time too.
    property real now: Date.now()

    function timeLeft(expiresAt: real): string {
        const seconds = Math.max(0, Math.round(expiresAt - now / 1000));
        return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
    }

    // The programs whose requests wait, each named once.
    function askersOf(requests: var): string {
        const names = requests.map(request => request.asker).filter(Boolean);
        return Outside.prose([...new Set(names)].join(", "));
    }

    // The holder comes first, because a long label is cut at its end.
    function labelOf(authorization: var): string {
        const action = authorization.description || authorization.action_id;
        return Outside.prose(authorization.holder ? `${authorization.holder} · ${action}` : action);
    }

    visible: status.requests.length > 0 || status.authorizations.length > 0
    spacing: 6
    LayoutMirroring.enabled: strings.rightToLeft
    LayoutMirroring.childrenInherit: true

    Timer {
        running: root.status.authorizations.length > 0
        repeat: true
        interval: 1000
        onTriggered: root.now = Date.now()
    }

    Chip {
        theme: root.theme
        visible: root.status.requests.length > 0
        name: root.strings.dismissAll
        glyph: "lock"
        tint: root.theme.link
        label: root.askersOf(root.status.requests)
        labelWidth: root.labelWidth
        value: root.strings.counted(root.strings.requestsWaiting, root.status.requests.length)
        onActivated: root.status.dismiss(undefined)
    }

    Repeater {
        model: root.status.authorizations

        Chip {
            required property var modelData

            theme: root.theme
            name: Outside.fill(root.strings.revoke, label)
            glyph: "unlock"
            tint: root.theme.warning
            label: root.labelOf(modelData)
            labelWidth: root.labelWidth
            value: root.timeLeft(modelData.expires_at)
            onActivated: root.status.revoke(modelData.id)
        }
    }
}
