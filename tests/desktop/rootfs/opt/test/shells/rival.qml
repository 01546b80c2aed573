import Quickshell
import Quickshell.Services.Polkit

ShellRoot {
    PolkitAgent {
        onIsRegisteredChanged: console.info("holding")
    }
}
