// The dialog in your own colours and words. Run it: quickshell -p examples/themed
import Quickshell
import "polkit"

ShellRoot {
    PolkitDialog {
        theme: PolkitTheme {
            // These are adjusted where they would be hard to read. A colour set by itself, as `accent: "red"`, is not.
            palette: ({
                    surface: "#282828",
                    raised: "#3c3836",
                    field: "#1d2021",
                    text: "#ebdbb2",
                    mutedText: "#bdae93",
                    accent: "#b8bb26",
                    accentText: "#1d2021"
                })
            fontFamily: "monospace"
            fontSize: 13
            radius: 4
            controlRadius: 2
            borderWidth: 2
            width: 560
        }
        strings: PolkitStrings {
            title: "Who goes there?"
            submit: "Go"
            errors: ({
                    wrong_answer: "That is not it."
                })
        }
    }
}
