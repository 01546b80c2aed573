import QtQuick
import Quickshell
import Quickshell.Io

// The agent's frontend socket as signals, functions and the `request` property. It draws nothing.
// It imports no other file of this project, so that it can be copied into a shell on its own.
Scope {
    id: root

    // The path of the frontend socket. A second graphical login has one of its own, which is then the default.
    property string socketPath: Quickshell.env("QUICKSHELL_POLKIT_SOCKET") || `${sockets.folder}/quickshell-polkit${sockets.suffix}`
    // While false, it stays disconnected and so does not count as a frontend.
    property bool enabled: true
    readonly property bool isConnected: link.isConnected
    // The shown request, or null: the fields of `show_auth_dialog`, and `state`, `method`, `retry_count`,
    // `prompt`, `offer`, `messages` and `error`. It is replaced on each change, so bindings follow it.
    readonly property var request: inner.request
    // Set this only if the frontend calls reportPresence() and provePresence(), because the agent then waits for those
    // reports before it starts PAM. PolkitWindow sets it.
    property bool reportsPresence: false
    // False while the agent wants no dialog here: the session is locked, or the bundled dialog has taken over.
    readonly property bool dialogWanted: inner.wanted
    // The name of the process behind this shell's display, such as "hyprland". Empty where the agent has not told it.
    readonly property string compositor: inner.compositor

    signal connected
    signal disconnected
    signal showAuthDialog(string actionId, string message, string iconName, string cookie)
    signal showPasswordRequest(string actionId, string request, bool echo, string cookie)
    signal pamMessage(string cookie, string level, string text)
    signal confirmationRequest(string cookie)
    signal authenticationStateChanged(string cookie, int state)
    signal authenticationMethodChanged(string cookie, int method)
    signal authenticationMethodFailed(string cookie, int method, string reason)
    signal authenticationError(string cookie, int state, int method, string defaultMessage, string technicalDetails)
    signal authorizationResult(bool authorized, string actionId)
    signal authorizationError(string error)
    // The agent refused a message, which changed nothing.
    signal protocolError(string error)
    signal presenceChallenge(int id)

    // Optional parameters have the type `var`, because QML turns an omitted `string` into the text "undefined".
    function authenticationState(cookie: var): int {
        return inner.find(cookie)?.state ?? 0;
    }

    function authenticationMethod(cookie: var): int {
        return inner.find(cookie)?.method ?? 0;
    }

    function sessionRetryCount(cookie: var): int {
        return inner.find(cookie)?.retry_count ?? 0;
    }

    function hasActiveSessions(): bool {
        return request !== null;
    }

    // Each of the functions below returns whether its message could be sent.
    function submitAuthentication(cookie: string, response: string): bool {
        const prompt_id = inner.find(cookie)?.prompt?.id;
        return link.send({
            type: "submit_authentication",
            cookie,
            response,
            prompt_id
        });
    }

    function submitOffered(cookie: string, response: string): bool {
        const prompt_id = inner.find(cookie)?.offer.prompt?.id;
        return link.send({
            type: "submit_authentication",
            cookie,
            response,
            prompt_id
        });
    }

    function restartReader(cookie: string): bool {
        return link.send({
            type: "restart_reader",
            cookie
        });
    }

    function cancelAuthorization(cookie: var): bool {
        return link.send({
            type: "cancel_authorization",
            cookie: cookie || request?.cookie
        });
    }

    function cancelAllAuthorizations(): bool {
        return link.send({
            type: "cancel_authorization",
            all: true
        });
    }

    function checkAuthorization(actionId: string, details: var): bool {
        return link.send({
            type: "check_authorization",
            action_id: actionId,
            details: details || undefined
        });
    }

    function selectIdentity(cookie: string, uid: real): bool {
        return link.send({
            type: "select_identity",
            cookie,
            uid
        });
    }

    function confirmAuthorization(cookie: string): bool {
        return link.send({
            type: "confirm_authorization",
            cookie
        });
    }

    function forgetAuthorization(cookie: string, forget: bool): bool {
        return link.send({
            type: "forget_authorization",
            cookie,
            forget
        });
    }

    function muteAsker(cookie: string): bool {
        return link.send({
            type: "mute_asker",
            cookie
        });
    }

    function reportPresence(cookie: string, report: var): bool {
        return inner.agentKnowsHello && link.send(Object.assign({
            type: "presence",
            cookie
        }, report));
    }

    function provePresence(id: int, drawn: bool, observed: var): bool {
        return link.send(Object.assign({
            type: "presence_proof",
            id,
            drawn
        }, observed));
    }

    onReportsPresenceChanged: inner.hello()
    onIsConnectedChanged: {
        if (isConnected) {
            inner.agentKnowsHello = true;
            inner.hello();
            return connected();
        }
        inner.wanted = true;
        inner.compositor = "";
        // The request has ended with the agent. Dialogs close when they get a result, so give them one.
        if (request)
            inner.receive({
                type: "authorization_result",
                cookie: request.cookie,
                action_id: request.action_id,
                authorized: false
            });
        disconnected();
    }

    // Finds the agent's sockets. In a second graphical login their names end in the session's id. Those may appear
    // only after the shell has started, so this watches for them.
    component Sockets: FileView {
        readonly property string folder: `${Quickshell.env("XDG_RUNTIME_DIR")}/quickshell-polkit`
        readonly property string own: `-${Quickshell.env("XDG_SESSION_ID") ?? ""}`
        property string suffix: ""

        // A socket can't be read, but the kind of error tells whether it exists.
        function check(): void {
            reload();
            text();
        }

        path: `${folder}/status${own}`
        preload: false
        blockAllReads: true
        printErrors: false
        watchChanges: true
        onLoadFailed: error => suffix = error === FileViewError.NotAFile ? own : ""
        onFileChanged: Qt.callLater(check)
        Component.onCompleted: check()
    }

    // Sends and receives lines of JSON on a socket, and reconnects when it has to. PolkitStatus uses it too.
    component Link: Scope {
        id: self

        required property string path
        readonly property bool isConnected: socket?.connected ?? false
        property Socket socket: null

        signal received(var message)

        function send(message: var): bool {
            if (!isConnected)
                return false;
            socket.write(`${JSON.stringify(message)}\n`);
            socket.flush();
            return true;
        }

        // A Socket whose connect has failed never connects again, so each try gets a new one.
        function reconnect(): void {
            socket?.destroy();
            socket = null;
            if (path === "")
                return;
            socket = socketComponent.createObject(self, {
                path
            }) as Socket;
            socket.parser.read.connect(line => {
                retry.interval = 50;
                received(JSON.parse(line));
            });
            socket.connected = true;
        }

        onPathChanged: Qt.callLater(reconnect)
        Component.onCompleted: Qt.callLater(reconnect)

        Component {
            id: socketComponent

            Socket {
                parser: SplitParser {}
            }
        }

        Timer {
            id: retry

            interval: 50
            repeat: true
            running: self.path !== "" && !self.isConnected
            onTriggered: {
                interval = Math.min(interval * 2, 2000);
                self.reconnect();
            }
        }
    }

    Sockets {
        id: sockets
    }

    Link {
        id: link

        path: root.enabled ? root.socketPath : ""
        onReceived: message => inner.receive(message)
    }

    QtObject {
        id: inner

        // These repeat AuthenticationState and AuthenticationMethod in order, since this file imports neither.
        readonly property list<string> states: {
            const open = ["IDLE", "INITIATED", "WAITING_FOR_PASSWORD", "AUTHENTICATING", "AUTHENTICATION_FAILED"];
            return [...open, "MAX_RETRIES_EXCEEDED", "COMPLETED", "CANCELLED", "ERROR", "WAITING_FOR_CONFIRMATION"];
        }
        readonly property list<string> methods: ["NONE", "FIDO", "PASSWORD", "FINGERPRINT"]
        property var request: null
        property bool wanted: true
        property string compositor: ""
        // This turns false if the agent is too old to know the messages `hello` and `presence`.
        property bool agentKnowsHello: true

        function hello(): void {
            const bundled = Quickshell.env("QUICKSHELL_POLKIT_BUNDLED") === "1" ? ["stand_in"] : [];
            if (agentKnowsHello)
                link.send({
                    type: "hello",
                    display: (root.reportsPresence && Quickshell.env("WAYLAND_DISPLAY")) || undefined,
                    features: root.reportsPresence ? ["presence", ...bundled] : []
                });
        }

        function find(cookie: var): var {
            return !cookie || cookie === request?.cookie ? request : null;
        }

        function update(fields: var): void {
            // Replacing the object runs every binding on it again, so skip an update that changes nothing.
            if (!request || Object.keys(fields).some(name => fields[name] !== request[name]))
                request = Object.assign({}, request, fields);
        }

        function promptOf(message: var): var {
            const starts = methods.indexOf(message.starts ?? "");
            return {
                id: message.prompt_id,
                text: message.request,
                echo: message.echo ?? false,
                starts,
                empty_fails: message.empty_fails,
                type_ahead: message.type_ahead,
                reader: message.reader
            };
        }

        function receive(message: var): void {
            const type = message.type;
            const cookie = message.cookie;
            const state = states.indexOf(message.state);
            const method = methods.indexOf(message.method);
            delete message.type;

            switch (type) {
            case "show_auth_dialog":
                request = Object.assign(message, {
                    state: states.indexOf("INITIATED"),
                    method: 0,
                    retry_count: 0,
                    prompt: null,
                    offer: {
                        status: "none",
                        prompt: null
                    },
                    messages: [],
                    error: null
                });
                return root.showAuthDialog(message.action_id, message.message, message.icon_name, cookie);
            case "request_updated":
                // An error belongs to the identity that caused it.
                if (message.identity !== request.identity)
                    message.error = null;
                return update(message);
            case "password_request":
                update({
                    prompt: promptOf(message)
                });
                return root.showPasswordRequest(message.action_id, message.request, message.echo, cookie);
            case "password_offer":
                const prompt = message.status === "open" ? promptOf(message) : null;
                const retried = message.status === "checking" || message.status === "held";
                return update({
                    offer: {
                        status: message.status,
                        prompt
                    },
                    error: retried ? null : request.error
                });
            case "pam_message":
                const notice = {
                    id: message.id,
                    level: message.level,
                    text: message.text,
                    method,
                    advice: message.advice ?? ""
                };
                update({
                    messages: [...request.messages, notice]
                });
                return root.pamMessage(cookie, message.level, message.text);
            case "pam_messages_withdrawn":
                return update({
                    messages: request.messages.filter(each => !message.ids.includes(each.id))
                });
            case "confirmation_request":
                return root.confirmationRequest(cookie);
            case "authentication_state_changed":
                // An error stays on show until the user has tried again.
                const keepsError = message.state === "WAITING_FOR_PASSWORD" || (message.state === "AUTHENTICATING" && !request.prompt);
                update({
                    state,
                    retry_count: message.retry_count,
                    prompt: null,
                    error: keepsError ? request.error : null
                });
                return root.authenticationStateChanged(cookie, state);
            case "authentication_method_changed":
                update({
                    method
                });
                return root.authenticationMethodChanged(cookie, method);
            case "authentication_method_failed":
                return root.authenticationMethodFailed(cookie, method, message.reason);
            case "authentication_error":
                update({
                    error: {
                        code: message.code,
                        message: message.default_message,
                        details: message.technical_details
                    }
                });
                return root.authenticationError(cookie, state, method, message.default_message, message.technical_details);
            case "authorization_result":
                if (cookie === request?.cookie && message.reason)
                    update({
                        reason: message.reason
                    });
                if (cookie === request?.cookie)
                    request = null;
                return root.authorizationResult(message.authorized, message.action_id);
            case "authorization_error":
                return root.authorizationError(message.error);
            case "answer_interrupted":
                return update({
                    interrupted: true
                });
            case "compositor":
                compositor = message.name;
                return;
            case "dialog_wanted":
                wanted = message.wanted;
                return;
            case "presence_challenge":
                return root.presenceChallenge(message.id);
            case "error":
                if (/^type: (hello|presence) is unknown/.test(message.error)) {
                    agentKnowsHello = false;
                    return;
                }
                return root.protocolError(message.error);
            }
        }
    }
}
