.pragma library

// For an action that names no icon: the first kind that its id fits, with names that icon themes have for it.
const KINDS = [
    [/policykit\.exec$|machine1\.(host-)?(shell|login)$/, ["utilities-terminal"]],
    [/udisks|mount|partition|gparted/i, ["drive-harddisk"]],
    [/packagekit|flatpak|snap|pamac|rpmostree|\.apt\b|fwupd|sysupdate/i, ["system-software-install", "package-x-generic"]],
    [/network|resolve1|modem|firewall/i, ["preferences-system-network", "network-workgroup"]],
    [/timedate|timesync/, ["preferences-system-time", "appointment-new"]],
    [/locale1/, ["preferences-desktop-locale"]],
    [/accounts|home1|fprint/, ["system-users"]],
    [/login1\.(power-off|reboot|halt|suspend|hibernate)/, ["system-shutdown"]],
    [/cups|print/i, ["printer"]],
    [/hostname1|machine1|libvirt/, ["computer"]],
    [/systemd1|login1/, ["preferences-system", "applications-system"]]
];

// The icon names to try, best first. The action's own icon is used only if it is a name, never if it is a path.
function namesFor(actionId, iconName, runsProgram) {
    const own = /^[\w.+-]+$/.test(iconName) ? [iconName] : [];
    const kind = runsProgram ? KINDS[0] : KINDS.find(([pattern]) => pattern.test(actionId));
    return own.concat(kind ? kind[1] : []);
}
