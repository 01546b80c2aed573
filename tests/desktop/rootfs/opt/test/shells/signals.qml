import QtQuick
import Quickshell
import Quickshell.Io
import "file:///opt/agent/quickshell"

// Prints each signal of PolkitAgent with what its inspection methods say then, and makes the calls it is sent.
ShellRoot {
    id: root

    readonly property list<string> signalNames: ["connected", "disconnected", "showAuthDialog", "showPasswordRequest", "pamMessage", "confirmationRequest", "authenticationStateChanged", "authenticationMethodChanged", "authenticationMethodFailed", "authenticationError", "authorizationResult", "authorizationError", "protocolError"]

    function report(name: string, args: var): void {
        const cookie = agent.request?.cookie ?? "none";
        console.info("REPORT", JSON.stringify({
            name,
            args,
            isConnected: agent.isConnected,
            active: agent.hasActiveSessions(),
            state: agent.authenticationState(cookie),
            shownState: agent.authenticationState(), // qmllint disable
            method: agent.authenticationMethod(cookie),
            retries: agent.sessionRetryCount(cookie),
            request: agent.request
        }));
    }

    PolkitAgent {
        id: agent

        Component.onCompleted: root.signalNames.forEach(name => agent[name].connect((...args) => root.report(name, args)))
    }

    SocketServer {
        active: true
        path: "/run/user/1001/calls"
        handler: Socket {
            parser: SplitParser {
                onRead: line => {
                    const { type, args } = JSON.parse(line);
                    root.report("returned", [agent[type](...args)]); // qmllint disable unqualified
                }
            }
        }
        onActiveChanged: active && root.report("started", [
            [AuthenticationState.IDLE, AuthenticationState.INITIATED, AuthenticationState.WAITING_FOR_PASSWORD, AuthenticationState.AUTHENTICATING, AuthenticationState.AUTHENTICATION_FAILED, AuthenticationState.MAX_RETRIES_EXCEEDED, AuthenticationState.COMPLETED, AuthenticationState.CANCELLED, AuthenticationState.ERROR, AuthenticationState.WAITING_FOR_CONFIRMATION],
            [AuthenticationMethod.NONE, AuthenticationMethod.FIDO, AuthenticationMethod.PASSWORD, AuthenticationMethod.FINGERPRINT]
        ])
    }
}
