// Works out the fewest systemd settings that open the helper's sandbox far enough for a PAM module.
// A need that the sandbox already meets gives no setting.
import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Need } from "./modules.ts";
import type { Sandbox } from "./unit.ts";

const HOMES = ["/home", "/root", "/run/user"];
const READABLE_HOMES = "ProtectHome=read-only";
const TEMPORARY = ["/tmp", "/var/tmp"];
/** These stay writable under ProtectSystem=strict. /run does so only because the unit also protects the kernel's files. */
const UNPROTECTED = ["/dev", "/run", "/var/run"];
/** The folders that each value of ProtectSystem= makes read-only. */
const PROTECTED: Record<string, string[]> = {
  yes: ["/usr", "/boot", "/efi"],
  full: ["/usr", "/boot", "/efi", "/etc"],
  strict: ["/"],
};

/** The length of the longest of the folders that contains the path, or 0 if none does. In systemd, the longest wins. */
function depthIn(folders: string[], path: string): number {
  const withSlash = folders.map((folder) => resolve(folder).replace(/\/?$/, "/"));
  return Math.max(
    0,
    ...withSlash.filter((folder) => `${path}/`.startsWith(folder)).map(({ length }) => length),
  );
}

const isIn = (folders: string[], path: string): boolean => depthIn(folders, path) > 0;

/** /home may be a link, as it is to /var/home on Fedora's atomic desktops. */
const isInHome = (path: string): boolean =>
  isIn([...HOMES, ...HOMES.filter((home) => existsSync(home)).map((home) => realpathSync(home))], path);

/** Quotes a path for a unit file. The leading dash lets the helper start even if the path does not exist. */
function optionalPath(path: string): string {
  const word = `-${path.replaceAll("%", "%%")}`;
  return /[\s"'\\:]/.test(word) ? `"${word.replace(/["\\]/g, "\\$&")}"` : word;
}

function isReadOnly(path: string, sandbox: Sandbox): boolean {
  const readOnlyDepth = depthIn([...sandbox.readOnly, ...sandbox.boundReadOnly], path);
  const writableDepth = depthIn([...sandbox.writable, ...sandbox.bound], path);
  if (isInHome(path) && sandbox.protectHome === "read-only")
    return writableDepth <= Math.max(readOnlyDepth, 1);
  if (readOnlyDepth > 0 || writableDepth > 0) return writableDepth <= readOnlyDepth;
  if (isInHome(path) || isIn([...UNPROTECTED, ...TEMPORARY], path)) return false;
  return isIn(PROTECTED[sandbox.protectSystem] ?? [], path);
}

function forFile(need: Extract<Need, { path: string }>, sandbox: Sandbox): string[] {
  const { path } = need;
  const writes = need.kind === "write";
  const bind = `${writes ? "BindPaths" : "BindReadOnlyPaths"}=${optionalPath(path)}`;
  const home = isInHome(path) ? sandbox.protectHome : "no";
  // If only this user's file were made visible, every other user would look unenrolled, and would skip the module.
  if (need.skippedIfMissing && (home === "yes" || home === "tmpfs"))
    return [READABLE_HOMES, ...forFile(need, { ...sandbox, protectHome: "read-only" })];
  // Nothing can be mounted under ProtectHome=yes. ProtectHome=tmpfs hides just as much, and allows a mount.
  if (home === "yes") return ["ProtectHome=tmpfs", bind];
  const isHidden = home === "tmpfs" || (sandbox.privateTmp && isIn(TEMPORARY, path));
  if (isHidden && !isIn([...sandbox.bound, ...sandbox.boundReadOnly], path)) return [bind];
  if (!writes || !isReadOnly(path, sandbox)) return [];
  return [isHidden ? bind : `ReadWritePaths=${optionalPath(path)}`];
}

function forDevice({ allow, access, nodes }: Need & { kind: "device" }, sandbox: Sandbox): string[] {
  const { devicePolicy, devices } = sandbox;
  const isStandard = allow === "/dev/urandom";
  const isPresent = isStandard || !sandbox.privateDevices || sandbox.bound.some((to) => to.startsWith(nodes));
  const isListed = devices.some(
    (entry) => (entry.name === allow || entry.name.startsWith(nodes)) && entry.access.includes(access),
  );
  // With no DevicePolicy= and no DeviceAllow=, every device is allowed. Adding a first entry would block all others.
  const isUnrestricted =
    (devicePolicy === "auto" && devices.length === 0) || (isStandard && devicePolicy !== "strict");
  return [
    ...(isPresent ? [] : ["PrivateDevices=no"]),
    ...(isListed || isUnrestricted ? [] : [`DeviceAllow=${allow} ${access}`]),
  ];
}

function forFamilies(wanted: string[], { families: { names, inverted } }: Sandbox): string[] {
  const [first = ""] = wanted;
  const isAllowed = inverted ? !names.includes(first) : names.includes(first);
  return isAllowed ? [] : [`RestrictAddressFamilies=${wanted.join(" ")}`];
}

function settingsFor(need: Need, sandbox: Sandbox): string[] {
  switch (need.kind) {
    case "read":
    case "write":
      return forFile(need, sandbox);
    case "device":
      return forDevice(need, sandbox);
    case "netlink":
      return forFamilies(["AF_NETLINK"], sandbox);
    case "network":
      return [
        ...(sandbox.privateNetwork ? ["PrivateNetwork=no"] : []),
        ...forFamilies(["AF_INET", "AF_INET6"], sandbox),
      ];
  }
}

export const isMet = (need: Need, sandbox: Sandbox): boolean => settingsFor(need, sandbox).length === 0;

/** The lines for a drop-in's [Service] section that meet all of the needs. */
export function mend(needs: Need[], sandbox: Sandbox): string[] {
  const settings = needs.flatMap((need) => settingsFor(need, sandbox));
  // A unit has only one ProtectHome=. If one module needs every home to be readable, start again from that value.
  if (settings.includes(READABLE_HOMES))
    return [READABLE_HOMES, ...mend(needs, { ...sandbox, protectHome: "read-only" })];
  return [...new Set(settings)];
}
