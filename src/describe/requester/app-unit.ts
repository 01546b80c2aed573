// Finds desktop ids in the names of systemd units.

/** Undoes systemd's escapes, such as "\x2d" for a dash. */
function unescaped(name: string): string {
  const bytes = name.replace(/\\x([0-9a-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return Buffer.from(bytes, "latin1").toString("utf8");
}

function idsOfUnit(unit: string): string[] {
  const [, snap, snapApp] = /^snap\.([^.]+)\.([^.]+?)[-.][0-9a-f-]{36}\.scope$/.exec(unit) ?? [];
  if (snap && snapApp) return [`${snap}_${snapApp}`];
  // dbus-broker's name for an app that it activates.
  const [, busName] = /^dbus-:[\d.]+-(.+)@\d+\.service$/.exec(unit) ?? [];
  if (busName) return [unescaped(busName)];

  const [, name] =
    /^app-([^@]+)(?:@.*)?\.service$/.exec(unit) ?? /^app-(.+?)(?:-[^-]+)?\.scope$/.exec(unit) ?? [];
  if (!name) return [];
  // The launcher's name is optional, and not every launcher escapes the dashes of an id.
  return [...new Set([name, name.replace(/^[^-]*-/, "")])].map(unescaped);
}

/**
 * The desktop ids that a /proc/PID/cgroup may stand for, likeliest first. systemd's convention is
 * `app-[LAUNCHER-]ID[@N].service` or `app-[LAUNCHER-]ID-N.scope`.
 */
export function idsOfCgroup(cgroup: string): string[] {
  // A host with both versions of cgroups lists both, and systemd uses either.
  const paths = cgroup.match(/^(?:0:|\d+:name=systemd):.*/gm) ?? [];
  // An app may have groups of its own below its unit.
  return paths.flatMap((path) => path.split("/").reverse()).flatMap(idsOfUnit);
}

export function flatpakOfCgroup(cgroup: string): string | undefined {
  const [, id] = /\/app-flatpak-([^/\n]+)-\d+\.scope(?:\/|$)/m.exec(cgroup) ?? [];
  return id && unescaped(id);
}
