import QtQuick
import Quickshell

// The agent's status socket, for bars and launchers. It is not a frontend: it never sees a prompt, and can't answer one.
Scope {
    id: root

    // The path of the status socket. A second graphical login has one of its own, which is then the default.
    property string socketPath: `${sockets.folder}/status${sockets.suffix}`
    readonly property bool isConnected: link.isConnected
    // Whether polkitd sends its requests to the agent.
    readonly property bool registered: link.status?.registered ?? false
    // Each has `cookie`, `action_id`, `message`, `state` and, where it is known, `asker`.
    readonly property var requests: link.status?.requests ?? []
    // Each has `id`, `action_id`, `description`, `expires_at` in seconds since the epoch and, where it is known, `holder`.
    readonly property var authorizations: link.status?.authorizations ?? []

    // The properties above are up to date when this is emitted.
    signal updated

    // Dismisses one request, or all of them.
    function dismiss(cookie: var): bool {
        return link.send({
            type: "cancel_authorization",
            cookie,
            all: !cookie
        });
    }

    // Takes back one authorization, or all of them.
    function revoke(id: var): bool {
        return link.send({
            type: "revoke_authorizations",
            id
        });
    }

    PolkitAgent.Sockets {
        id: sockets
    }

    PolkitAgent.Link {
        id: link

        property var status: null

        function setStatus(latest: var): void {
            status = latest;
            root.updated();
        }

        path: root.socketPath
        onReceived: message => message.type === "status" && setStatus(message)
        onIsConnectedChanged: isConnected || setStatus(null)
    }
}
