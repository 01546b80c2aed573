pragma ComponentBehavior: Bound

import QtQuick
import Quickshell
import Quickshell.Io

// Asks niri for its layer surfaces when the machine wants them, and hands the machine the reply.
Scope {
    id: root

    required property Machine machine
    readonly property string path: Quickshell.env("NIRI_SOCKET") ?? ""
    property Socket socket: null

    // An empty reply says that niri could not be asked.
    function finish(reply: string): void {
        hangUp();
        machine.feed("layers", {
            reply
        });
    }

    // The connection of an earlier question may still answer or fail.
    function finishFrom(sender: Socket, reply: string): void {
        if (sender === socket)
            finish(reply);
    }

    function hangUp(): void {
        socket?.destroy();
        socket = null;
    }

    // Each question gets a connection of its own, since older versions of niri answer only one.
    function ask(): void {
        hangUp();
        if (path === "")
            return finish("");
        socket = connection.createObject(root) as Socket;
        socket.connected = true;
    }

    Component {
        id: connection

        Socket {
            id: self

            path: root.path
            parser: SplitParser {
                onRead: line => root.finishFrom(self, line)
            }
            onError: root.finishFrom(self, "") // qmllint disable signal-handler-parameters
            onConnectionStateChanged: {
                if (!connected)
                    return;
                write('"Layers"\n');
                flush();
            }
        }
    }

    Connections {
        target: root.machine

        function onEffect(effect: var): void {
            if (effect.type === "askForLayers")
                root.ask();
        }
    }
}
