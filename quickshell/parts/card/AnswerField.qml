pragma ComponentBehavior: Bound

import QtQuick
import "../.."
import "../controls"
import "../text.js" as Outside

// The input field. It keeps the focus while it is hidden too, so that early keystrokes are not lost.
Rectangle {
    id: root

    required property PolkitTheme theme
    required property PolkitStrings strings
    // What a screen reader calls it.
    required property string name
    // Whether PAM allows the answer to be seen.
    required property bool echo
    required property bool busy
    required property bool wrong
    // The question that stands above it.
    property string label
    // Where Tab leads from a filled field that has no eye button. Otherwise Tab and Enter would press Cancel.
    property Item mainButton
    property string placeholder
    readonly property alias input: input
    readonly property string text: input.text
    // Qt can't be asked, so this is read from the case of the letters typed.
    property bool capsLock: false
    property bool revealed: false
    // Whether the text was begun before a visible prompt came. It may be a password, so it stays hidden.
    property bool typedHidden: false
    // From 0 to 1 while it shakes.
    property real swing: 0
    readonly property bool readable: revealed || (echo && !typedHidden)

    // Why the agent would refuse the text, in the user's words, or empty.
    readonly property string fault: {
        if (/[\n\r\0]/.test(text))
            return strings.answerNotOneLine;
        return Outside.byteLength(text) > maxBytes ? Outside.fill(strings.answerTooLong, maxBytes) : "";
    }
    // MAX_ANSWER_BYTES in the agent.
    readonly property int maxBytes: 510

    signal entered(bool isAutoRepeat)
    signal typed

    function takeFocus(): void {
        input.forceActiveFocus();
    }

    // A copied password often ends in a line break, which no answer can hold.
    function dropPastedBreak(): void {
        const end = input.cursorPosition;
        let start = end;
        while (start > 0 && "\r\n".includes(input.text[start - 1]))
            start--;
        if (start < end)
            input.remove(start, end);
    }

    // Handles Ctrl+Shift+V, Ctrl+W and Ctrl+U as a terminal does. Returns whether the event was one of them.
    function handleShortcut(event: KeyEvent): bool {
        const end = input.cursorPosition;
        if (event.modifiers === (Qt.ControlModifier | Qt.ShiftModifier) && event.key === Qt.Key_V)
            input.paste();
        else if (event.modifiers === Qt.ControlModifier && (event.key === Qt.Key_W || event.key === Qt.Key_U))
            input.remove(event.key === Qt.Key_U || input.selectedText ? 0 : input.text.slice(0, end).search(/\S*\s*$/), end);
        else
            return false;
        return true;
    }

    function shake(): void {
        if (!theme.reducedMotion)
            shaking.restart();
    }

    function noteCapsLock(event: KeyEvent): void {
        const lower = event.text.toLowerCase();
        if (event.key === Qt.Key_CapsLock)
            capsLock = false;
        else if (lower !== event.text.toUpperCase())
            capsLock = (event.text !== lower) !== Boolean(event.modifiers & Qt.ShiftModifier);
    }

    onTextChanged: typedHidden = text !== "" && (typedHidden || !echo)
    implicitHeight: theme.fontSize + 28
    radius: theme.controlRadius
    color: theme.field
    border.color: {
        if (wrong && text === "")
            return theme.error;
        return input.activeFocus && !busy ? theme.accent : theme.border;
    }
    border.width: input.activeFocus && !busy ? 2 : 1
    transform: Translate {
        x: 7 * Math.sin(root.swing * 6 * Math.PI) * (1 - root.swing)
    }

    NumberAnimation {
        id: shaking

        target: root
        property: "swing"
        from: 0
        to: 1
        duration: 360
    }

    TextInput {
        id: input

        anchors.fill: parent
        anchors.leftMargin: root.strings.rightToLeft ? root.height : 14
        anchors.rightMargin: root.strings.rightToLeft ? 14 : root.height
        // Mirrored by Qt, an empty field would keep its cursor on the old side.
        LayoutMirroring.enabled: false
        horizontalAlignment: root.strings.rightToLeft ? TextInput.AlignRight : TextInput.AlignLeft
        verticalAlignment: TextInput.AlignVCenter
        clip: true
        focus: true
        activeFocusOnTab: true
        KeyNavigation.tab: toggle.visible || text === "" ? null : root.mainButton
        // Text that is selected with the mouse would be offered to every other program.
        selectByMouse: false
        echoMode: root.readable ? TextInput.Normal : TextInput.Password
        passwordMaskDelay: 0
        inputMethodHints: Qt.ImhSensitiveData | Qt.ImhHiddenText | Qt.ImhNoPredictiveText | Qt.ImhNoAutoUppercase
        color: root.theme.text
        selectionColor: root.theme.accent
        selectedTextColor: root.theme.accentText
        font.family: root.theme.fontFamily
        font.pixelSize: root.theme.fontSize + 1
        // A cursor that blinks would double the frames under an open prompt.
        cursorDelegate: Rectangle {
            visible: input.cursorVisible
            width: 1
            color: input.color
        }
        Keys.onPressed: event => {
            event.accepted = event.key === Qt.Key_Return || event.key === Qt.Key_Enter;
            if (event.accepted)
                return root.entered(event.isAutoRepeat);
            event.accepted = root.handleShortcut(event);
            if (!event.accepted)
                root.noteCapsLock(event);
        }
        onTextEdited: {
            root.dropPastedBreak();
            root.typed();
        }
        Accessible.role: Accessible.EditableText
        Accessible.name: root.name
        // Qt withholds the name of a password field.
        Accessible.description: root.readable ? "" : root.name
        Accessible.passwordEdit: !root.readable
    }

    Label {
        theme: root.theme
        anchors.left: input.left
        anchors.leftMargin: 4
        width: input.width - 4
        wrapMode: Text.NoWrap
        elide: Text.ElideRight
        anchors.verticalCenter: parent.verticalCenter
        visible: root.text === ""
        text: root.placeholder
        color: root.theme.mutedText
    }

    Pressable {
        id: toggle

        theme: root.theme
        name: root.revealed ? root.strings.conceal : root.strings.reveal
        anchors.right: parent.right
        anchors.rightMargin: 5
        y: 5
        width: root.height - 10
        height: width
        // It also shows for text that is typed ahead of the prompt, or a Tab after that text would reach Cancel.
        visible: !spinner.visible && (!root.echo || root.typedHidden)
        // A password, Tab and Enter is a habit from login forms, and must not show the password.
        keys: [Qt.Key_Space]
        Keys.onReturnPressed: event => root.entered(event.isAutoRepeat)
        Keys.onEnterPressed: event => root.entered(event.isAutoRepeat)
        onActivated: {
            root.revealed = !root.revealed;
            root.takeFocus();
        }

        Glyph {
            anchors.centerIn: parent
            name: root.revealed ? "eyeOff" : "eye"
            color: root.theme.mutedText
            size: 20
        }
    }

    Glyph {
        id: spinner

        anchors.centerIn: toggle
        visible: root.busy && root.text === ""
        name: root.busy ? "spinner" : ""
        color: root.theme.accent
        size: 20

        // It turns in steps, because a check can take half a minute, and Hyprland repaints the whole window for every frame.
        Timer {
            interval: 125
            repeat: true
            running: spinner.visible && !root.theme.reducedMotion
            onTriggered: spinner.rotation = (spinner.rotation + 45) % 360
        }
    }
}
