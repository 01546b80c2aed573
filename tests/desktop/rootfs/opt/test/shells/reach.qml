import QtQuick
import Quickshell
import Quickshell.Io
import "file:///opt/agent/quickshell"

// The dialog at any FONT_SIZE, with a Probe that also tells what is cut off and what is scrolled out of view.
ShellRoot {
    PolkitDialog {
        id: dialog

        theme.dark: !Quickshell.env("LIGHT")
        theme.fontSize: Number(Quickshell.env("FONT_SIZE") ?? 14)
        strings.dismissAll: Quickshell.env("DISMISS_ALL") ?? dialog.strings.tr("Dismiss all")
    }

    IpcHandler {
        function confirmUnasked(): void {
            dialog.agent.confirmAuthorization(dialog.agent.request.cookie);
        }

        target: "test"
    }

    Probe {
        id: probe

        readonly property var conversation: dialog.card.conversation // qmllint disable missing-property

        function isCut(label) {
            const { x, width } = label.mapToItem(target, 0, 0, label.width, label.height);
            return label.truncated || label.contentWidth > label.width + 1 || x < 0 || x + width > target.width;
        }

        // Whole, or filling the view where it is taller than that.
        function isInView(item) {
            for (let view = item.parent; view; view = view.parent) {
                const { y } = item.mapToItem(view, 0, 0);
                if ((view.clip || !view.parent) && (y < -1 || y + Math.min(item.height, view.height - 8) > view.height + 1))
                    return false;
            }
            return true;
        }

        function describeRow(item) {
            const parts = visibleItems(item);
            const rule = parts.some(part => part instanceof Rectangle && part.width === 2) ? "│" : "";
            const mark = parts.find(part => part instanceof Image && part.status === Image.Ready)?.name;
            return rule + ({ wrapped: "↳", joined: "…" }[mark] ?? "") + parts.find(part => part instanceof Text).text;
        }

        function measure() {
            const items = target.Window.window?.visible ? visibleItems(target) : [];
            const labels = items.filter(item => item instanceof Text && item.text.trim());
            const focused = target.Window.activeFocusItem;
            return {
                cut: labels.filter(isCut).map(label => label.text),
                smallest: Math.min(...labels.map(label => label.font.pixelSize * label.mapToItem(null, 0, 0, 1, 1).height)),
                inView: items.filter(item => item.activeFocusOnTab && isInView(item)).map(nameOf),
                textsInView: labels.filter(isInView).map(label => label.text),
                // The command's rows that can be seen, with a sign for a script's rule and for each mark that is drawn.
                rows: items.filter(item => item.row?.start && item.y < item.parent.height && isInView(item)).map(describeRow),
                scrollBars: items.filter(item => item instanceof Rectangle && item.width === 5 && item.children.length === 1).length,
                scrolled: items.filter(item => item instanceof Flickable).reduce((sum, view) => sum + view.contentY, 0),
                ring: Boolean(focused) && (focused instanceof TextInput || visibleItems(focused).some(item => item.border?.width === 2)),
                alignedLeft: labels.filter(label => label.effectiveHorizontalAlignment === Text.AlignLeft).map(label => label.text)
            };
        }

        target: dialog.card
        extra: ({
                connected: dialog.agent.isConnected,
                ready: conversation.promptKey !== "" && conversation.promptKey === conversation.drawnPromptKey && conversation.promptKey !== conversation.answeredPromptKey,
                guarded: conversation.guarded,
                waiting: conversation.request?.waiting,
                // Measured anew for each report.
                layout: { toJSON: () => probe.measure() }
            })
    }
}
