import QtQuick
import ".."
import "card"
import "window"

// Qt reads the file of a type that only scripts name, or that a Loader is given, when it is first used. By then an
// upgrade may have removed or replaced it. Naming such a type here has the bundled dialog read it at its start.
QtObject {
    property AuthenticationState states
    property AuthenticationMethod methods
    property Step steps
    property Aids aids
}
