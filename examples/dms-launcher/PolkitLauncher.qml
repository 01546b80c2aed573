import QtQuick
import "polkit"
import "polkit/parts/text.js" as Outside

// A DankMaterialShell launcher plugin: waiting requests to dismiss, and kept authorizations to revoke.
Item {
    id: root

    readonly property string pluginId: "polkitPrivileges"
    property var pluginService: null
    property string trigger: pluginService?.loadPluginData(pluginId, "trigger", "pk") ?? "pk"

    signal itemsChanged

    function getItems(query: string): var {
        // The launcher may read a tag in an item as markup.
        const plain = text => Outside.visible(text).replace(/</g, "‹").replace(/>/g, "›");
        // The launcher tells its rows apart by `id`, or else by the name, which two requests can share.
        const item = (name, icon, comment, action) => ({
                    id: action,
                    name: plain(name),
                    icon,
                    comment: plain(comment),
                    action,
                    categories: ["Polkit"]
                });
        const until = seconds => Qt.formatTime(new Date(seconds * 1000), "hh:mm");
        const waiting = status.requests.map(request => {
            const from = request.asker ? ` from ${request.asker}` : "";
            return item(request.message, "material:lock", `Dismiss this request${from} for ${request.action_id}`, `dismiss:${request.cookie}`);
        });
        const kept = status.authorizations.map(each => {
            const holder = each.holder ? ` for ${each.holder}` : "";
            const comment = `Revoke this authorization, kept${holder} until ${until(each.expires_at)}`;
            return item(each.description || each.action_id, "material:lock_open", comment, `revoke:${each.id}`);
        });
        const words = query.toLowerCase().split(/\s+/);
        return [...waiting, ...kept].filter(row => words.every(word => `${row.name} ${row.comment}`.toLowerCase().includes(word)));
    }

    function executeItem(item: var): void {
        const [, type, data] = /^(\w+):(.+)$/.exec(item?.action ?? "") ?? [];
        if (type === "dismiss")
            status.dismiss(data);
        else if (type === "revoke")
            status.revoke(data);
    }

    function getContextMenuActions(item: var): var {
        const waiting = item.action.startsWith("dismiss:");
        return [
            {
                icon: "close",
                text: waiting ? "Dismiss" : "Revoke",
                action: () => executeItem(item)
            },
            {
                icon: "clear_all",
                text: waiting ? "Dismiss all" : "Revoke all",
                action: () => waiting ? status.dismiss(undefined) : status.revoke(undefined)
            }
        ];
    }

    PolkitStatus {
        id: status

        onUpdated: {
            root.itemsChanged();
            // The shell refreshes an open launcher on this signal of its own.
            root.pluginService?.requestLauncherUpdate(root.pluginId);
        }
    }
}
