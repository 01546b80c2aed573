import QtQuick
import Quickshell

// Prints what an item shows whenever that changes, for the tests to wait on.
Scope {
    id: root

    required property Item target
    property var extra: ({})
    property string last

    function visibleItems(item) {
        return item.visible ? [item].concat(...Array.from(item.children).map(visibleItems)) : [];
    }

    function find(item, wanted) {
        return wanted(item) ? item : Array.from(item.children).map(child => find(child, wanted)).find(Boolean);
    }

    // Qt gives a password field no name, only a description.
    function nameOf(item) {
        return item.Accessible.name || item.Accessible.description;
    }

    // On the screen, for a window that is centred and starts at the top.
    function box(item) {
        const { x, y, width, height } = item.mapToItem(null, 0, 0, item.width, item.height);
        return { x: x + (target.Screen.width - target.Window.width) / 2, y, width, height };
    }

    function look() {
        const window = target.Window.window;
        const items = window?.visible ? visibleItems(target) : [];
        // Qt lays out just before a frame, so until then a new control's box is in the wrong place.
        for (const item of [...items].reverse())
            item.ensurePolished();
        const input = find(target, item => item instanceof TextInput);
        const texts = items.filter(item => item instanceof Text && item.text.trim());
        return Object.assign({
            shown: items.length > 0,
            active: target.Window.active,
            texts: texts.map(item => item.text),
            allPlain: texts.every(item => item.textFormat === Text.PlainText),
            images: items.filter(item => item instanceof Image && item.status === Image.Ready).map(item => String(item.source)).filter(source => !source.startsWith("data:")),
            controls: items.filter(item => item.activeFocusOnTab).map(item => ({ name: nameOf(item), box: box(item) })),
            focus: target.Window.activeFocusItem && nameOf(target.Window.activeFocusItem),
            field: input && { visible: input.visible, text: input.text, hidden: input.echoMode === TextInput.Password, sensitive: Boolean(input.inputMethodHints & Qt.ImhSensitiveData) },
            box: box(target),
            window: window && { width: window.width, height: window.height }
        }, extra);
    }

    Timer {
        interval: 20
        running: true
        repeat: true
        onTriggered: {
            const now = JSON.stringify(root.look());
            if (now !== root.last)
                console.info(`REPORT ${now}`);
            root.last = now;
        }
    }
}
